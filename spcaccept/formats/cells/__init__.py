"""From the text of cells to names, numbers, dates and tolerances."""
