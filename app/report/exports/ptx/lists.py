"""The rows above the patterns: the jobs, and their parts, boards, materials and offcuts."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from app.intake.table.meanings.lists.names import unique_ids
from app.layout.allowances import kerf_of, trims_of
from app.layout.units import millionths
from app.ptx_format import (
    ACROSS,
    ALONG,
    EDGE_TRIMS,
    FREE,
    HEADS,
    INNER_TRIMS,
    PART_INFORMATION,
    RECUT,
    TURNED,
    TURNED_HEADS,
    UNLIMITED_STOCK,
)
from app.report.exports.ptx.cells import Cell, CodePage, cell_of, count_in, dimension, filled
from app.report.exports.ptx.index import BoardEntry, Index, MaterialEntry
from app.report.exports.ptx.usage import MaterialUsage, Usage
from app.schemas import Element, Machine, Stock
from app.schemas.fields import Unit
from cutmerge_client.schemas.ptx import PtxSource

_HEADER = ["HEADER", "1.13", "", "0", "0", "1"]  # as exports have it: origin 0, and the front trim first
_LONGEST_TITLE = 25
_OPTIMISED = 1
_MOST_LABEL_CELLS = 60
_MILLIMETRES = {"cm": 10, "m": 1000}


def scale_of(unit: Unit | None) -> int:
    """The format has only millimetres and inches."""
    return _MILLIMETRES.get(unit or "mm", 1)


def _area(item: Element | Stock) -> float:
    return (item.length or 0) * (item.width or 0)


class Lists:
    def __init__(
        self, index: Index, usage: Usage, source: PtxSource, machine: Machine, unit: Unit | None
    ) -> None:
        self._index, self._usage, self._source, self._machine = index, usage, source, machine
        self._page, self._inches, self._scale = CodePage(source.encoding), unit == "in", scale_of(unit)

    def rows(self, name: str) -> Iterator[list[str]]:
        yield self._header(name)
        yield from self._jobs(name)
        yield from self._general("NOTES")
        elements = self._index.elements
        boards = list(dict.fromkeys(self._index.boards.values()))
        materials = list(self._index.materials.values())
        yield from map(self._part, elements, self._codes([element.id for element in elements]))
        information = [row for element in elements for row in self._information(element)]
        yield from sorted(information, key=lambda row: PART_INFORMATION.index(row[0]))
        yield from map(self._board, boards, self._codes([board.stocks[0].id for board in boards]))
        rows = map(self._material, materials, self._codes([m.name or "board" for m in materials]))
        yield from sorted(rows, key=lambda row: (int(row[1]), int(row[2])))
        for (material, length, width), offcuts in self._usage.offcuts.items():
            sizes = (dimension(side * self._scale) for side in (length, width))
            cells = (material.job, offcuts.index, f"X{offcuts.index}", material.index, *sizes, offcuts.count)
            yield ["OFFCUTS", *map(str, cells)]

    def _codes(self, names: list[str]) -> list[str]:
        """Two names may have become one on the way to plain text."""
        return unique_ids([self._page.plain(name) or "-" for name in names])

    def _general(self, kind: str) -> list[list[str]]:
        return [row for row in self._source.general if row[:1] == [kind]]

    def _sizes(self, length: float | None, width: float | None) -> dict[str, Cell]:
        sides = {"length": length, "width": width}
        return {column: dimension(millionths(side or 0) * self._scale) for column, side in sides.items()}

    def _header(self, name: str) -> list[str]:
        row = next(iter(self._general("HEADER")), None) or filled(_HEADER, {"title": self._page.plain(name)})
        title = self._page.clipped(cell_of(row, "title"), _LONGEST_TITLE)
        return filled(row, {"title": title, "units": int(self._inches)})

    def _jobs(self, name: str) -> Iterator[list[str]]:
        parts: dict[int, float] = defaultdict(float)
        boards: dict[int, float] = defaultdict(float)
        for element in self._index.elements:
            parts[self._index.parts[element.id].job] += _area(element) * self._usage.pieces[element.id]
        for material in self._index.materials.values():
            boards[material.job] += sum(_area(s) * self._usage.boards[s.id] for s in material.stocks)
        rows = {count_in(row, "job"): row for row in self._general("JOBS")}
        for job in sorted(boards):
            waste = f"{abs(100 * (1 - parts[job] / boards[job])):.2f}" if boards[job] else ""
            row = rows.get(job) or filled(["JOBS"], {"name": self._page.plain(name)})
            yield filled(row, {"job": job, "status": _OPTIMISED, "cutting time": "", "waste": waste})

    def _part(self, element: Element, code: str) -> list[str]:
        entry, material = self._index.parts[element.id], self._index.materials[element.material]
        row, made = entry.source, self._usage.pieces[element.id]
        values: dict[str, Cell] = {"job": entry.job, "part": entry.index, "material": material.index}
        if entry.is_new:
            values["code"] = code
        across = count_in(row, "grain") == ACROSS and not element.rotate
        if entry.is_new or material.has_grain:
            values["grain"] = FREE if element.rotate else ACROSS if across else ALONG
        values |= self._sizes(*(element.length, element.width)[:: -1 if across else 1])
        quantity, under = count_in(row, "quantity") or 0, count_in(row, "most under") or 0
        if entry.is_new or not quantity - under <= element.demand <= quantity:
            quantity = element.demand
            values |= {"quantity": quantity, "most under": 0}
        values["most over"] = max(max(made, element.max_demand or 0) - quantity, 0)
        return filled(row, values | {"produced": made})

    def _information(self, element: Element) -> Iterator[list[str]]:
        entry, label = self._index.parts[element.id], element.metadata
        key = [str(entry.job), str(entry.index)]
        if not entry.is_new:
            for row in self._source.parts[element.id][1:]:
                if row and row[0] in PART_INFORMATION:
                    yield [row[0], *key, *row[3:]]
        elif isinstance(label, dict):
            texts = (label.get(header) for header in self._label_headers)
            cells = [self._page.plain(str(t)) if isinstance(t, str | int | float) else "" for t in texts]
            if any(cells):
                yield ["PARTS_UDI", *key, *cells]

    @cached_property
    def _label_headers(self) -> list[str]:
        """A cell means the same for every part."""
        labels = (e.metadata for e in self._index.elements if isinstance(e.metadata, dict))
        return list(dict.fromkeys(header for label in labels for header in label))[:_MOST_LABEL_CELLS]

    def _board(self, entry: BoardEntry, code: str) -> list[str]:
        stock = entry.stocks[0]
        material = self._index.materials[stock.material]
        counts = [each.available for each in entry.stocks]
        values = self._sizes(stock.length, stock.width) | {
            "job": entry.job,
            "board": entry.index,
            "material": material.index,
            "in stock": UNLIMITED_STOCK if None in counts else sum(count or 0 for count in counts),
            "used": sum(self._usage.boards[each.id] for each in entry.stocks),
        }
        if entry.is_new:
            area = _area(stock) * self._scale**2 / (12**2 if self._inches else 1000**2)
            cost = f"{(stock.production_cost or 0) / area:.3f}"
            values |= {"code": code, "cost": cost, "flag": 0, "grain": int(material.has_grain), "type": 0}
        return filled(entry.source, values)

    def _material(self, entry: MaterialEntry, code: str) -> list[str]:
        used, row = self._usage.materials[entry], entry.source
        values: dict[str, Cell] = {"job": entry.job, "material": entry.index}
        if entry.is_new:
            values |= {"code": code, "description": code, "grain": int(entry.has_grain), "fourth rule": 0}
        if entry.stocks:
            kerf = kerf_of(entry.stocks[0], self._machine) if used.kerf is None else used.kerf
            # The widest are the material's. The rows of a pattern say where its board has less.
            trims = map(max, zip(*(trims_of(stock, self._machine) for stock in entry.stocks), strict=True))
            sizes = {"rip kerf": kerf, "crosscut kerf": kerf} | dict(zip(EDGE_TRIMS, trims, strict=True))
            values |= {column: dimension(size * self._scale) for column, size in sizes.items()}
            values["book"] = _book(entry.stocks[0].max_stack_size or count_in(row, "book"), used)
        return filled(row, values | _rules(entry, used))


def _book(given: int | None, used: MaterialUsage) -> int:
    """A result does not say the job's stack size, but its runs show one that gives the same stacks."""
    if given and all(-(-boards // given) == stacks for boards, stacks in used.runs):
        return given
    return max((-(-boards // stacks) for boards, stacks in used.runs), default=1)


def _rules(entry: MaterialEntry, used: MaterialUsage) -> dict[str, Cell]:
    """The cells that must agree with the patterns. A saw would add an inner trim that has no row."""
    head_cuts, turning = (bool(used.types & {kind, TURNED_HEADS}) for kind in (HEADS, TURNED))
    values: dict[str, Cell] = {}
    if head_cuts or entry.is_new:
        values |= {"head cuts": int(head_cuts), INNER_TRIMS[0]: "0.0"}
    if turning or entry.is_new:
        values["turning"] = int(turning)
    if used.deepest >= RECUT or entry.is_new:
        values |= dict.fromkeys(INNER_TRIMS[1:], "0.0")
    # Planners do not count the level that takes the waste off a lone piece.
    if used.deepest > (count_in(entry.source, "nesting limit") or 0) + 1 or entry.is_new:
        values["nesting limit"] = max(used.deepest, 2)
    return values
