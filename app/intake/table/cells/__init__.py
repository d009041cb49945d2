"""Files as rows of cells, and cells as numbers and sizes. Nothing here knows what a column means."""
