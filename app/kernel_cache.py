"""Where compiled kernels are kept. Numba's own cache misses edits to a callee, and trusts damaged files."""

import ast
import contextlib
import functools
import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import platformdirs
from filelock import FileLock
from numba.core import caching

_ROOT = Path(__file__).parent.parent
_KERNEL_PACKAGES = ("app.compiled", "app.merge", "app.build", "app.layout")
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _writable_folder() -> Path | None:
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("cutmerge"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


CACHE_FOLDER = _writable_folder()


def _imported_names(source: bytes) -> Iterator[str]:
    for node in ast.parse(source).body:  # a kernel sees only the module's globals
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            if node.level:
                raise ImportError("modules with kernels need absolute imports, for the sake of their cache")
            yield from (str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names))


@functools.cache
def _read(file: Path) -> tuple[bytes, list[Path]]:
    """A file's digest, and the files of the kernel packages that it imports."""
    source = file.read_bytes()
    names = (name for name in _imported_names(source) if name.startswith(_KERNEL_PACKAGES))
    stems = [_ROOT.joinpath(*name.split(".")) for name in names]
    files = (path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py"))
    return hashlib.sha256(source).digest(), [path for path in files if path.is_file()]


def source_digest(file: Path) -> str:
    """Changes with the file, and with all that it imports from the kernel packages, however indirectly."""
    files = [file]
    for seen in files:
        files += [path for path in dict.fromkeys(_read(seen)[1]) if path not in files]
    return hashlib.sha256(b"".join(_read(path)[0] for path in files)).hexdigest()[:16]


def one_compiler_at_a_time(file: Path) -> contextlib.AbstractContextManager[Any]:
    """Where several processes start at once, one compiles what `file` imports and the others load it."""
    if CACHE_FOLDER is None:
        return contextlib.nullcontext()
    return FileLock(CACHE_FOLDER / f"compiling-{source_digest(file)}.lock")


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    """One folder for each version of a module, wherever it is installed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_file, self._line = inspect.getfile(function), function.__code__.co_firstlineno
        self._digest = source_digest(Path(self._py_file))

    @classmethod
    def from_function(cls, function: Callable[..., Any], _: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(Path(str(CACHE_FOLDER), self._digest))

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return str(self._line)


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """A power cut can leave files empty or partly written. They count as absent, and are written anew."""

    def _dump(self, content: Any) -> bytes:
        data: bytes = super()._dump(content)
        return data + hashlib.sha256(data).digest()  # unpickling ignores what follows

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # unpickling rubbish can raise anything
            return {}

    def _load_data(self, name: str) -> Any:
        # Damaged machine code may well unpickle, and would crash the process.
        data = Path(self._data_path(name)).read_bytes()
        is_whole = hashlib.sha256(data[:-_CHECKSUM_BYTES]).digest() == data[-_CHECKSUM_BYTES:]
        return super()._load_data(name) if is_whole else None


class _Placement(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Placement

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # on a full disk the kernel still runs
            super().save_overload(signature, compiled)
