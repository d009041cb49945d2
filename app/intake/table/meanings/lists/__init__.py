"""What parts lists and stock lists share: a header, and rows with sizes and a material."""
