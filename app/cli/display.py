"""What `cutmerge solve` shows in a terminal."""

import sys
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Self

from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from app.report.progress import Progress, progress_of
from app.report.wording import counted, number, percent, pieces, sizes, stock_noun
from app.schemas import Job, Result, Run
from app.schemas.pool import Order

_COUNTS = ("run", "sheets", "bars", "stacks")
_MOST_NAMED = 12


def printable(text: str) -> str:
    """Spells out control characters, which could otherwise steer the terminal."""
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf") else c for c in text)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr)


class StatusLine:
    """Cost, bound and time on standard error: one live line in a terminal, else a line for each change."""

    def __init__(self) -> None:
        self._console = Console(stderr=True)
        self._text = ""
        self._started = time.monotonic()
        self._live = Live(
            console=self._console, get_renderable=self._line, transient=True, redirect_stdout=False
        )

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def show(self, text: str, restart_clock: bool = False) -> None:
        if restart_clock:
            self._started = time.monotonic()
        changed, self._text = text != self._text, text
        if changed and not self._console.is_terminal:
            say(self._line().plain)

    def show_result(self, result: Result) -> None:
        gap = "" if result.gap is None else f"  gap {percent(result.gap)}"
        self.show(f"cost {number(result.cost)}  bound {number(result.lower_bound)}{gap}")

    def _line(self) -> Text:
        return Text(f"{time.monotonic() - self._started:6.1f} s  {self._text}")


def runs_of(result: Result | None) -> list[Run]:
    return (result.plan or result.partial_plan or []) if result else []


class _Words:
    """What the order adds to a plan: whether a stock is a sheet or a bar, and the sizes to cut."""

    def __init__(self, order: Order | None) -> None:
        self._nouns = {stock.id: stock_noun(stock) for stock in order.stocks} if order else {}
        self._sizes = {e.id: sizes(e.length, e.width) for e in order.elements} if order else {}
        self._materials = {stock.id: stock.material for stock in order.stocks} if order else {}

    def material(self, run: Run) -> str | None:
        return self._materials.get(run.stock or "")

    def noun(self, run: Run) -> str:
        return self._nouns.get(run.stock or "", "sheet")

    def yields(self, run: Run) -> list[str]:
        """A bar's pieces come with their lengths first, in the order of the cuts."""
        if self.noun(run) != "bar":
            known = self._sizes if run.built else {}
            return [
                pieces({f"{name} ({known[name]})" if name in known else name: count})
                for name, count in run.elements.items()
            ]
        counts = Counter(piece.element for piece in sorted(run.layout or [], key=lambda piece: piece.x))
        return [
            pieces({f"{self._sizes[name]} ({name})": count})
            for name, count in (counts or run.elements).items()
        ]

    def used(self, runs: list[Run]) -> str:
        amounts: Counter[str] = Counter()
        for run in runs:
            amounts[self.noun(run)] += run.amount
        return " and ".join(counted(amount, noun) for noun, amount in amounts.items()) or counted(0, "sheet")


def _largest_offcut(run: Run) -> str:
    largest = max(run.offcuts or [], key=lambda offcut: offcut.length * (offcut.width or 1), default=None)
    return sizes(largest.length, largest.width) if largest else ""


def _table(columns: dict[str, list[str]]) -> Table:
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    table = Table(box=None, pad_edge=False)
    for title in columns:
        table.add_column(title, justify="right" if title in _COUNTS else "left", overflow="fold")
    for cells in zip(*columns.values(), strict=True):
        table.add_row(*map(Text, cells))
    return table


def _completed(names: list[str], between: str) -> str:
    more = [f"and {len(names) - _MOST_NAMED} more"] * (len(names) > _MOST_NAMED)
    return between.join([*map(printable, names[:_MOST_NAMED]), *more])


def _run_columns(
    numbered: dict[int, Run], words: _Words, progress: Progress, between_pieces: str
) -> dict[str, list[str]]:
    runs = list(numbered.values())
    noun = "bar" if set(map(words.noun, runs)) == {"bar"} else "sheet"
    return {
        f"{noun}s": [number(run.amount) for run in runs],
        "stacks": [number(run.stacks) for run in runs],
        f"one {noun} yields": [between_pieces.join(map(printable, words.yields(run))) for run in runs],
        "left off": [printable(pieces(run.removed)) for run in runs],
        "largest offcut": [_largest_offcut(run) for run in runs],
        "completes": [_completed(progress.completed.get(n, []), between_pieces) for n in numbered],
    }


def _plan(runs: list[Run], words: _Words, progress: Progress) -> Iterator[Table | Text]:
    if not all(run.built for run in runs):
        numbered = dict(enumerate(runs, 1))
        ids = {
            "pattern": [printable(run.pattern) for run in runs],
            "stock": [printable(run.stock or "") for run in runs],
        }
        yield from (_table(ids | _run_columns(numbered, words, progress, ", ")), Text())
        return
    # The ids of built patterns say nothing, so runs go by their numbers, as in the report.
    for material, group in groupby(enumerate(runs, 1), lambda pair: words.material(pair[1])):
        numbered = dict(group)
        its_runs = list(numbered.values())
        stocks = [printable(run.stock or "") for run in its_runs]
        has_one_stock = len(set(stocks)) == 1
        ids = {"run": list(map(str, numbered)), "stock": [] if has_one_stock else stocks}
        heading = stocks[0] if has_one_stock else printable(material or "")
        yield Text(": ".join(filter(None, [heading, words.used(its_runs)])), "bold")
        yield from (_table(ids | _run_columns(numbered, words, progress, "\n")), Text())


def _at_the_saw(result: Result) -> list[str]:
    if not result.open_elements:
        return []
    cuts = "" if result.cuts is None else f", and {counted(result.cuts, 'cut')} in all"
    return [f"At most {counted(result.open_elements, 'element')} open at a time{cuts}", ""]


def _summary(result: Result, words: _Words) -> list[str]:
    if result.cost is None:
        verdict = "No plan exists." if result.outcome == "infeasible" else "No plan was found."
        return [f"{verdict} Short: {pieces(result.shortfall)}"]
    runs = runs_of(result)
    waste = "" if result.waste is None else f", {percent(result.waste)} waste"
    credit = f" - {number(result.offcut_credit)} offcut credit" if result.offcut_credit else ""
    lines = [
        *_at_the_saw(result),
        f"Cost {number(result.cost)} = {number(result.production_cost)} production "
        f"+ {number(result.stacking_cost)} stacking{credit}",
        f"{words.used(runs)} in {counted(result.stacks or 0, 'stack')}{waste}",
    ]
    if result.incumbent_cost and result.improved:
        saving = result.incumbent_cost - result.cost
        lines.append(
            f"Saves {number(saving)} ({percent(saving / result.incumbent_cost)}) "
            f"on the incumbent's {number(result.incumbent_cost)}"
        )
    elif result.incumbent_cost is not None:
        lines.append("No cheaper than the incumbent")
    if result.outcome == "optimal":
        lines.append("Proved optimal")
    elif result.gap is not None:
        lines.append(f"No plan costs less than {number(result.lower_bound)} (gap {percent(result.gap)})")
    if result.surplus:
        lines.append(f"Surplus: {pieces(result.surplus)}")
    return lines


def print_job(job: Job, order: Order | None) -> None:
    # In a pipe there is no width to fit, and no line should be folded.
    console = Console(width=None if sys.stdout.isatty() else 10_000, highlight=False)
    result = job.result
    seconds = f" in {result.seconds:.2f} s" if result else ""
    lines = [job.error] if job.error else []
    console.print(
        Text(
            printable(f"{job.name or job.id}: {job.status}{seconds} ({job.method}, {job.demand_mode})"),
            "bold",
        )
    )
    if result:
        words = _Words(order)
        if runs := runs_of(result):
            progress = progress_of(runs, result.shortfall)
            for block in ("" if result.plan else "\nBest partial plan:", *_plan(runs, words, progress)):
                console.print(block)
        lines += _summary(result, words) + result.warnings
    for line in lines:
        console.print(Text(printable(line)))
