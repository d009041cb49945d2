"""Flags that can also be set by a variable."""

from collections.abc import Callable
from typing import Any

import click


def option(name: str, **details: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    variable = "CUTMERGE_" + name.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    return click.option(name, envvar=variable, show_envvar=True, **details)
