"""A plan's layouts as one DXF drawing, at full size, each above the one before."""

import io
import re
from typing import TYPE_CHECKING

from app.report.lettering import FONT, text_width
from app.report.materials import by_material
from app.report.wording import described, sizes, stacked, stock_noun
from app.schemas import Element, Result, Run, Stock
from app.schemas.pool import Order

if TYPE_CHECKING:
    from ezdxf.layouts.layout import Modelspace

_LAYER_COLOURS = {"STOCK": 8, "PIECES": 7, "OFFCUTS": 3, "LABELS": 30}  # legible on black and on white
_INSUNITS = {None: 0, "in": 1, "mm": 4, "cm": 5, "m": 6}
_BAR_HEIGHT = 1 / 25  # of its length, since it has no width
_CAPITALS = 0.72  # DXF gives a text's height as that of its capitals


def _as_text(text: str) -> str:
    """CAD programs act on %%d, %<field>%, ^J and \\U+0041. A space that has no width breaks those up."""
    text = re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]", " ", text)
    return re.sub(r"%(?=[%<])|\\(?=[UuMm]\+)", "\\g<0>\N{ZERO WIDTH SPACE}", text).replace("^", "^ ")


class _Sheet:
    """One run, with its stock's corner at (0, `base`)."""

    def __init__(self, space: "Modelspace", stock: Stock, base: float) -> None:
        self.space, self.stock, self.base = space, stock, base
        self.length = stock.length or 0
        self.height = stock.width or self.length * _BAR_HEIGHT
        self.letters = max(self.length, self.height) / 70

    def outline(self, layer: str, x: float, y: float, length: float, width: float) -> None:
        y += self.base
        corners = [(x, y), (x + length, y), (x + length, y + width), (x, y + width)]
        points = [(round(x, 6), round(y, 6)) for x, y in corners]
        self.space.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})

    def text(self, text: str, x: float, y: float, height: float, **attributes: object) -> None:
        place = {"insert": (x, self.base + y), "align_point": (x, self.base + y)}
        self.space.add_text(
            _as_text(text), height=height, dxfattribs={"layer": "LABELS"} | place | attributes
        )

    def labelled(
        self, layer: str, lines: tuple[str, str], x: float, y: float, length: float, width: float | None
    ) -> None:
        width = width or self.height
        self.outline(layer, x, y, length, width)
        ems = max(map(text_width, lines)) / FONT / _CAPITALS + 1
        level = min(self.letters, length / ems, width / 4)
        upright = min(self.letters, width / ems, length / 4)
        for line, side in zip(lines, (0.8, -0.8), strict=True):
            dx, dy = (-side * upright, 0.0) if upright > level else (0.0, side * level)
            centred = {"halign": 1, "valign": 2, "rotation": 90 if upright > level else 0}
            self.text(line, x + length / 2 + dx, y + width / 2 + dy, max(level, upright), **centred)

    def draw(self, number: int, run: Run, elements: dict[str, Element]) -> None:
        stock = self.stock
        self.outline("STOCK", 0, 0, self.length, self.height)
        title = f"Run {number}: {stacked(run, stock_noun(stock))}; {described(stock)}; pattern {run.pattern}"
        self.text(title, 0, self.height + self.letters, self.letters)
        for piece in run.layout or []:
            element = elements[piece.element]
            sides = (element.width, element.length) if piece.rotated else (element.length, element.width)
            lines = element.id, sizes(element.length, element.width)
            self.labelled("PIECES", lines, piece.x, piece.y, sides[0] or 0, sides[1])
        for offcut in run.offcuts or []:
            lines = "offcut", sizes(offcut.length, offcut.width)
            self.labelled("OFFCUTS", lines, offcut.x, offcut.y, offcut.length, offcut.width)


def plan_dxf(result: Result, order: Order, only: int | None = None) -> bytes:
    """All runs that have a layout, or `only` the one of that number."""
    from ezdxf import zoom  # here, since it takes long to load
    from ezdxf.filemanagement import new

    document = new("R2010", units=_INSUNITS[order.unit])
    document.styles.get("Standard").dxf.font = "arial.ttf"  # the default font has little beyond ASCII
    for name, colour in _LAYER_COLOURS.items():
        document.layers.add(name, color=colour)
    elements, stocks = {e.id: e for e in order.elements}, {stock.id: stock for stock in order.stocks}
    space, top, right = document.modelspace(), 0.0, 0.0
    for material in by_material(result.plan or [], order):
        for number, run in material.runs.items():
            if run.layout and run.stock and only in (None, number):
                sheet = _Sheet(space, stocks[run.stock], top)
                sheet.draw(number, run, elements)
                top, right = round(top + sheet.height + 7 * sheet.letters, 6), max(right, sheet.length)
    if top:
        zoom.window(space, (0, 0), (right, top))
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())
