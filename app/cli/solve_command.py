"""The flags of `cutmerge solve`."""

import os
import sys
from pathlib import Path
from typing import Any, get_args

import click

from app.cli.options import option
from app.schemas.fields import DemandMode, Method, Preference, Priority, Unit

_FILE = click.Path(dir_okay=False, path_type=Path)


def _stages(text: str) -> int | str:
    if text.lower() == "any":
        return "any"
    if not text.isdecimal() or int(text) < 2:
        raise ValueError(f"'{text}' is neither a whole number from 2, nor any")
    return int(text)


@click.command()
@click.argument("file", type=click.File("rb"))
@option("--method", type=click.Choice(get_args(Method)))
@option("--demand-mode", type=click.Choice(get_args(DemandMode)))
@option("--time-limit", type=float, help="Seconds.")
@option("--max-stack-size", type=int, help="Sheets cut at once.")
@option(
    "--stock",
    multiple=True,
    metavar="SIZE",
    help="For a parts list: 2800x2070, 6000 or 96x48in@54.90. Repeatable.",
)
@option("--stocks", type=click.File("rb"), help="For a parts list: a stock list, as CSV or xlsx.")
@option(
    "--unit", type=click.Choice(get_args(Unit)), help="Of a parts list's plan and bare numbers. Default: mm."
)
@option(
    "--rotate/--no-rotate", default=None, help="Whether parts may be turned, where the list does not say."
)
@option("--stacking-cost", type=float, help="For a parts list: the cost of one machine setup.")
@option("--min-used", metavar="SIZE", help="For a parts list: the least that the pieces of a roll add up to.")
@option(
    "--offcut-value",
    type=float,
    help="For a parts list: the share of its cost that an offcut earns, below 1.",
)
@option(
    "--column",
    multiple=True,
    metavar="MEANING:LETTER",
    help="What a column of a parts list holds, such as material:E or ignore:F. Repeatable.",
)
@option("--header-row", type=click.IntRange(0), help="The row of a parts list's header. 0: it has none.")
@option("--kerf", metavar="SIZE", help="The width of a cut, such as 4 or 1/8.")
@option("--edge-trim", metavar="SIZE", help="Taken off every edge of the stock.")
@option("--trim-left", metavar="SIZE", help="The trim where the length begins, in place of --edge-trim.")
@option("--trim-right", metavar="SIZE", help="The trim where the length ends.")
@option("--trim-bottom", metavar="SIZE", help="The trim where the width begins.")
@option("--trim-top", metavar="SIZE", help="The trim where the width ends.")
@option("--stages", type=_stages, metavar="N|any", help="Stages of edge-to-edge cuts, from 2. Default: 3.")
@option(
    "--first-cut", type=click.Choice(["any", "length", "width"]), help="The side that first cuts run along."
)
@option("--max-pieces", type=int, help="The most pieces from one sheet or roll.")
@option("--max-kinds", type=int, help="The most different parts from one sheet or roll.")
@option("--min-offcut", metavar="SIZE", help="The least shorter side of an offcut that is kept.")
@option("--min-offcut-length", metavar="SIZE", help="The least longer side of an offcut that is kept.")
@option(
    "--prefer",
    type=click.Choice(get_args(Preference)),
    help="Among plans of equal cost: large offcuts, or few cuts.",
)
@option("--priority", type=click.Choice(get_args(Priority)), help="In the queue of the service at --url.")
@option("--url", help="Solve on this service instead of in this process.")
@option("--api-key", help="The service's key. Prefer the variable: other users can see a flag.")
@option("--json", is_flag=True, help="Print the job body instead of a table.")
@option("--report", type=_FILE, help="Also write the plan to this file, as an HTML page.")
@option("--dxf", type=_FILE, help="Also write the layouts to this file, as DXF.")
@option("--ptx", type=_FILE, help="Also write the plan to this file, as PTX for a panel saw.")
@option("--encoding", help="The code page of a CSV or PTX file that is not Unicode, such as cp1250.")
@option(
    "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark, if it is ambiguous."
)
@option("--sheet", help="The worksheet to read.")
def solve(**flags: Any) -> None:
    """Solve the parts list, pool or request in FILE: CSV, xlsx, PTX or JSON, or - for standard input.

    Flags override the file. Ctrl-C stops early and keeps the best plan.

    Exit codes: 0 a plan, 1 the service failed or a file was not written, 2 bad input, 3 no plan.
    """
    from app.cli.request import SolveFlags
    from app.cli.solve import run_solve

    code = run_solve(SolveFlags(**flags))
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(code)  # without waiting for a SCIP thread that is slow to stop
