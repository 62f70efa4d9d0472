"""Plotly figures, and the rows of figures that go beside them, built from results."""
