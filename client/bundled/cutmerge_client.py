"""Loads the copy of the client that the service's wheel carries.

The .pth file beside this one shows that copy to type checkers, but a folder made by `pip install --target`
has its .pth files read by nobody. Where the client's own package is installed, Python prefers it to this.
"""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

_spec = PathFinder.find_spec(__name__, [str(Path(__file__).parent / "app" / "_bundled")])
if _spec is None or _spec.loader is None:
    raise ImportError("cutmerge's folder app/_bundled is missing: install cutmerge or cutmerge-client again")
sys.modules[__name__] = _package = module_from_spec(_spec)
_spec.loader.exec_module(_package)
