"""Moved to app.report.exports."""

from app.report.exports.dxf import plan_dxf

__all__ = ["plan_dxf"]
