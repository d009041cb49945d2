"""The commands and their flags. Each command imports what it needs, so that `--help` is quick."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from app import __version__
from app.errors import StartupError
from app.schemas.fields import DemandMode, Method, Unit
from app.settings import load_settings

_FILE = click.Path(dir_okay=False, path_type=Path)


def _option(name: str, **details: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    variable = "CUTMERGE_" + name.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    return click.option(name, envvar=variable, show_envvar=True, **details)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def cutmerge() -> None:
    """Makes a cutting plan from a parts list, or a cheaper one from a pool of cutting patterns."""


@cutmerge.command()
@_option("--host", help="Address to listen on. Default: 127.0.0.1.")
@_option("--port", type=int, help="Default: 8000. With 0, any free port.")
@_option("--workers", type=int, help="0 runs the API alone. Default: one for each two cores, up to 4.")
@_option("--root-path", help="The path under which a proxy offers the service, such as /cutmerge.")
@_option("--data-dir", help="Where the embedded store keeps its data. Default: ./cutmerge-data.")
@_option("--redis-url", help="Use this Redis or Valkey instead of the embedded one.")
@_option(
    "--allow-no-keys", is_flag=True, default=None, help="Listen beyond loopback without CUTMERGE_API_KEYS."
)
def serve(**flags: Any) -> None:
    """Run the API, the workers and, without --redis-url, an embedded store."""
    from app.cli.serve import run_service

    run_service(load_settings(**flags))


@cutmerge.command()
@_option("--redis-url", required=True, help="The service's store.")
@_option("--threads", type=int, help="Threads for each job. Default: all cores.")
@click.option("--check", is_flag=True, help="Start nothing; exit with 0 if a worker of this host is up.")
def worker(check: bool, **flags: Any) -> None:
    """Run one more worker."""
    from app.cli.supervisor import WORKER_COMMAND, has_worker_here, worker_environment

    settings = load_settings(**flags)
    if check:
        sys.exit(0 if has_worker_here(settings) else "no worker of this host is up")
    os.execve(sys.executable, WORKER_COMMAND, worker_environment(settings))


@cutmerge.command()
@click.argument("file", type=click.File("rb"))
@_option("--method", type=click.Choice(get_args(Method)))
@_option("--demand-mode", type=click.Choice(get_args(DemandMode)))
@_option("--time-limit", type=float, help="Seconds.")
@_option("--max-stack-size", type=int, help="Sheets cut at once.")
@_option(
    "--stock",
    multiple=True,
    metavar="SIZE",
    help="For a parts list: 2800x2070, 6000 or 96x48in@54.90. Repeatable.",
)
@_option("--stocks", type=click.File("rb"), help="For a parts list: a stock list, as CSV or xlsx.")
@_option(
    "--unit", type=click.Choice(get_args(Unit)), help="Of a parts list's plan and bare numbers. Default: mm."
)
@_option(
    "--rotate/--no-rotate", default=None, help="Whether parts may be turned, where the list does not say."
)
@_option("--stacking-cost", type=float, help="For a parts list: the cost of one machine setup.")
@_option("--kerf", metavar="SIZE", help="The width of a cut, such as 4 or 1/8.")
@_option("--edge-trim", metavar="SIZE", help="Taken off every edge of the stock.")
@_option("--stages", type=click.IntRange(2, 3), help="Stages of edge-to-edge cuts. Default: 3.")
@_option(
    "--first-cut", type=click.Choice(["any", "length", "width"]), help="The side that first cuts run along."
)
@_option("--max-pieces", type=int, help="The most pieces from one sheet or roll.")
@_option("--url", help="Solve on this service instead of in this process.")
@_option("--api-key", help="The service's key. Prefer the variable: other users can see a flag.")
@_option("--json", is_flag=True, help="Print the job body instead of a table.")
@_option("--report", type=_FILE, help="Also write the plan to this file, as an HTML page.")
@_option("--dxf", type=_FILE, help="Also write the layouts to this file, as DXF.")
@_option("--encoding", help="The code page of a CSV file that is not Unicode, such as cp1250.")
@_option(
    "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark, if it is ambiguous."
)
@_option("--sheet", help="The worksheet to read.")
def solve(**flags: Any) -> None:
    """Solve the parts list, pool or request in FILE: CSV, xlsx or JSON, or - for standard input.

    Flags override the file. Ctrl-C stops early and keeps the best plan.

    Exit codes: 0 a plan, 1 the service failed or is unreachable, 2 bad input, 3 no plan.
    """
    from app.cli.request import SolveFlags
    from app.cli.solve import run_solve

    code = run_solve(SolveFlags(**flags))
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(code)  # without waiting for a SCIP thread that is slow to stop


def run() -> None:
    try:
        cutmerge()
    except StartupError as error:
        click.echo(f"cutmerge: {error}", err=True)
        sys.exit(2)
