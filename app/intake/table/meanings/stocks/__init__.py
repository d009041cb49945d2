"""The stock to cut a parts list from: a stock list, and sizes given as an option."""
