"""Sizes far above real use, past which a file is refused before it can exhaust the machine."""

FILE_BYTES = 2_000_000_000
UNPACKED_BYTES = 1_000_000_000
XML_BYTES = 500_000_000
XML_DEPTH = 100
COLUMNS = 5_000
CELLS = 200_000_000
SHEET_CELLS = 50_000_000
