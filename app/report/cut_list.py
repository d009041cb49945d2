"""Moved to app.report.exports."""

from app.report.exports.offcuts_csv import offcut_list

__all__ = ["offcut_list"]
