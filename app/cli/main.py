"""The commands and their flags. Each command imports what it needs, so that `--help` is quick."""

import os
import sys
from typing import Any

import click

from app import __version__
from app.cli.options import option
from app.cli.solve_command import solve
from app.errors import StartupError
from app.settings import load_settings


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def cutmerge() -> None:
    """Makes a cutting plan from a parts list, or a cheaper one from a pool of cutting patterns."""


@cutmerge.command()
@option("--host", help="Address to listen on. Default: 127.0.0.1.")
@option("--port", type=int, help="Default: 8000. With 0, any free port.")
@option("--workers", type=int, help="0 runs the API alone. Default: one for each two cores, up to 4.")
@option("--root-path", help="The path under which a proxy offers the service, such as /cutmerge.")
@option("--data-dir", help="Where the embedded store keeps its data. Default: ./cutmerge-data.")
@option("--redis-url", help="Use this Redis or Valkey instead of the embedded one.")
@option("--allow-no-keys", is_flag=True, default=None, help="Listen beyond loopback with no keys set.")
def serve(**flags: Any) -> None:
    """Run the API, the workers and, without --redis-url, an embedded store."""
    from app.cli.serve import run_service

    run_service(load_settings(**flags))


@cutmerge.command()
@option("--redis-url", required=True, help="The service's store.")
@option("--threads", type=int, help="Threads for each job. Default: all cores.")
@option(
    "--priorities", help="Take only jobs of these priorities, such as high, or high,normal. Default: all."
)
@click.option("--check", is_flag=True, help="Start nothing; exit with 0 if a worker of this host is up.")
def worker(check: bool, **flags: Any) -> None:
    """Run one more worker."""
    from app.cli.supervisor import WORKER_COMMAND, has_worker_here, worker_environment

    settings = load_settings(**flags)
    if check:
        sys.exit(0 if has_worker_here(settings) else "no worker of this host is up")
    os.execve(sys.executable, WORKER_COMMAND, worker_environment(settings))


cutmerge.add_command(solve)


def run() -> None:
    try:
        cutmerge()
    except StartupError as error:
        click.echo(f"cutmerge: {error}", err=True)
        sys.exit(2)
