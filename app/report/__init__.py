"""A job for people and their machines: the form, the report, the DXF drawing and the CSV lists."""
