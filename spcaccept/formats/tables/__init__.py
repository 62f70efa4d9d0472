"""From a grid of cells to readings."""
