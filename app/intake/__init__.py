"""Reads what users send, JSON or tables, into checked models. All bad input is refused here."""
