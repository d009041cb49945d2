import os

import pytest

from app.errors import StartupError
from app.store.embedded import EmbeddedStore


def test_closing_ends_the_server_and_frees_the_folder(tmp_path):
    with EmbeddedStore(tmp_path) as first:
        server = first.start()
        with pytest.raises(StartupError, match="another `cutmerge serve`"):
            EmbeddedStore(tmp_path)
    assert server.poll() is not None
    with EmbeddedStore(tmp_path):
        first.close()  # once more, which must not free it for others
        with pytest.raises(StartupError):
            EmbeddedStore(tmp_path)


def test_the_folder_is_free_though_a_forked_child_has_its_lock_open(tmp_path):
    with EmbeddedStore(tmp_path) as first:
        inherited = os.dup(first._serve_lock.fileno())
    EmbeddedStore(tmp_path).close()
    os.close(inherited)
