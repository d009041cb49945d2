"""What `cutmerge solve` shows in a terminal."""

import sys
import time
import unicodedata
from typing import Self

from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from app.report.wording import number, percent, pieces
from app.schemas import Job, Result, Run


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


def _runs_table(runs: list[Run]) -> Table:
    columns = {
        "pattern": [run.pattern for run in runs],
        "stock": [run.stock or "" for run in runs],
        "sheets": [number(run.amount) for run in runs],
        "stacks": [number(run.stacks) for run in runs],
        "one sheet yields": [pieces(run.elements) for run in runs],
        "left off": [pieces(run.removed) for run in runs],
    }
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    table = Table(box=None, pad_edge=False)
    for title in columns:
        table.add_column(title, justify="right" if title in ("sheets", "stacks") else "left", overflow="fold")
    for cells in zip(*columns.values(), strict=True):
        table.add_row(*(Text(printable(cell)) for cell in cells))
    return table


def _summary(result: Result) -> list[str]:
    if result.cost is None:
        verdict = "No plan exists." if result.outcome == "infeasible" else "No plan was found."
        return [f"{verdict} Short: {pieces(result.shortfall)}"]
    waste = "" if result.waste is None else f", {percent(result.waste)} waste"
    lines = [
        f"Cost {number(result.cost)} = {number(result.production_cost)} production "
        f"+ {number(result.stacking_cost)} stacking",
        f"{number(result.sheets)} sheets in {number(result.stacks)} stacks{waste}",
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


def print_job(job: Job) -> None:
    # In a pipe there is no width to fit, and a run should stay on one line.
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
        if runs := result.plan or result.partial_plan:
            console.print("" if result.plan else "\nBest partial plan:", _runs_table(runs), "", sep="\n")
        lines += _summary(result) + result.warnings
    for line in lines:
        console.print(Text(printable(line)))
