"""Reads an exported table back."""

import csv
import io


def rows(body, delimiter=","):
    assert body.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(body.decode("utf-8-sig"), newline=""), delimiter=delimiter))
