"""Workbooks in Strict OOXML, which openpyxl takes for empty. They differ in the names of namespaces."""

import io
import zipfile

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL = b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    _STRICT + b"spreadsheetml/main": _USUAL + b"spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": _USUAL + b"officeDocument/2006/relationships",
    _STRICT + b"drawingml/main": _USUAL + b"drawingml/2006/main",
    b' conformance="strict"': b"",
}


def is_strict(archive: zipfile.ZipFile) -> bool:
    return any(_STRICT in archive.read(name) for name in archive.namelist() if name.endswith(".rels"))


def as_transitional(archive: zipfile.ZipFile) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            if name.endswith((".xml", ".rels")):
                xml = archive.read(name)
                for strict, usual in _NAMESPACES.items():
                    xml = xml.replace(strict, usual)
                copy.writestr(name, xml)
    return file.getvalue()
