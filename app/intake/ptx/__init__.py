"""A pool and its job from a PTX file, which planners write for panel saws."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from app.errors import invalid, refuse_any
from app.intake.checks import request_faults
from app.intake.ptx.boards import read_boards
from app.intake.ptx.machine import Allowances, machine_fields
from app.intake.ptx.materials import Material, read_materials
from app.intake.ptx.notes import Notes
from app.intake.ptx.parts import Part, read_parts
from app.intake.ptx.patterns import FilePattern, PatternReader
from app.intake.ptx.pool import (
    elements_of,
    leading_materials,
    material_names,
    patterns_of,
    pieces_made,
    stocks_of,
)
from app.intake.ptx.rows import Row, Rows
from app.intake.ptx.stocks import supplies
from app.intake.ptx.text import decoded, is_ptx
from app.intake.reading_rows import read_all
from app.schemas import Fault, JobRequest, Pool
from app.schemas.fields import Unit
from app.settings import Settings
from cutmerge_client.schemas.ptx import PtxSource

__all__ = ["PtxImport", "is_ptx", "read_ptx"]


class PtxImport(NamedTuple):
    pool: Pool
    warnings: list[str]
    job: dict[str, Any]  # the fields of a job request, but for its pool


def read_ptx(
    body: bytes,
    settings: Settings,
    *,
    encoding: str | None = None,
    rotate: bool | None = None,
    stacking_cost: float | None = None,
    offcut_value: float | None = None,
) -> PtxImport:
    """`rotate` is for parts that do not say their grain."""
    text, notes = decoded(body, encoding), Notes()
    rows = Rows(text, settings)
    unit = _unit(rows)
    materials = read_materials(rows, notes)
    boards = read_boards(rows, materials, unit, notes)
    parts = read_parts(rows, materials, boards, rotate, notes)
    patterns = PatternReader(rows, parts, boards, unit, notes, settings).read()

    jobs = _job_names(rows, list(materials.values()))
    several_jobs = jobs if len(jobs) > 1 else {}
    ordered, supplied = list(parts.values()), list(supplies(list(boards.values()), patterns, notes))
    leaders = leading_materials(list(materials.values()), ordered, supplied, patterns)
    names, in_use = material_names(leaders, several_jobs), list({part.material: None for part in ordered})
    made = _own_plan(ordered, patterns, notes) if rows.of("PATTERNS") else Counter()
    allowances = Allowances(list(leaders), notes)
    terms = {"stacking_cost": stacking_cost or 0.0, "offcut_value": offcut_value or 0.0}
    elements = elements_of(ordered, made, names, several_jobs, notes, settings)
    stocks = stocks_of(supplied, leaders, names, allowances, terms)
    pool = Pool(
        unit=unit,
        elements=list(elements.values()),
        stocks=list(stocks.values()),
        patterns=patterns_of(patterns, elements, stocks, bool(several_jobs)),
        ptx=PtxSource(
            encoding=text.encoding,
            general=[row.cells for row in (rows.of("HEADER")[0], *rows.of("JOBS"), *rows.of("NOTES"))],
            parts={
                e.id: [row.cells for row in (part.row, *part.information)] for part, e in elements.items()
            },
            boards={stock.id: supply.board.row.cells for supply, stock in stocks.items()},
            materials={names[leader]: leader.row.cells for leader in leaders.values()},
        ),
    )
    job: dict[str, Any] = {
        "name": ", ".join(jobs.values())[:200],
        "machine": machine_fields(in_use, allowances, pool, patterns, notes),
        "demand_mode": "trim",
        "max_stack_size": allowances.book,
    }
    if made:
        runs = zip(pool.patterns, patterns, strict=True)
        job["incumbent"] = [{"pattern": named.id, "amount": run.amount} for named, run in runs if run.amount]
    sources: dict[str, Sequence[Row]] = {
        "elements": [part.row for part in ordered],
        "stocks": [supply.board.row for supply in supplied],
        "patterns": [pattern.row for pattern in patterns],
    }
    refuse_any(_on_lines(request_faults(JobRequest(pool=pool, **job), settings), sources))
    return PtxImport(pool, [*text.warnings, *rows.warnings, *notes.texts()], job)


def _unit(rows: Rows) -> Unit:
    for kind in ("HEADER", "PARTS_REQ", "BOARDS"):
        if not rows.of(kind):
            raise invalid(
                "line 1", f"the file has no {kind} row; a PTX file needs HEADER, PARTS_REQ and BOARDS"
            )
    first, *others = rows.of("HEADER")
    inches = first.count("units", most=1)
    for header in others:
        if header.count("units", most=1) != inches:
            raise header.fault(f"its units differ from those on line {first.line}")
    return "in" if inches else "mm"


def _job_names(rows: Rows, materials: list[Material]) -> dict[int, str]:
    named = dict(read_all(rows.of("JOBS"), lambda row: (row.count("job"), row.text("name")[:60])))
    return {material.job: named.get(material.job) or f"job {material.job}" for material in materials}


def _own_plan(parts: list[Part], patterns: list[FilePattern], notes: Notes) -> Counter[Part]:
    """The pieces that the file's plan makes. None if it does not meet the order."""
    made = pieces_made(patterns)
    short = [part for part in parts if made[part] < part.quantity - part.most_under]
    for part in short:
        notes.add(
            "The file's patterns make too few of some parts ({lines}), so there is no plan of yours to "
            "compare with. The patterns are in the pool, and the whole order is planned.",
            part.row,
        )
    return Counter() if short else +made


def _on_lines(faults: Iterator[Fault], sources: dict[str, Sequence[Row]]) -> Iterator[Fault]:
    for fault in faults:
        match fault.pointer.split("/"):
            case ["", "pool", field, index, *_] if field in sources:
                yield from sources[field][int(index)].fault(fault.detail).problem.errors
            case _:
                yield Fault(pointer="", detail=fault.detail)
