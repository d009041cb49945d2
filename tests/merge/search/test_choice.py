import re

import numba
import pytest

from app.merge.search import choice
from app.merge.search.pool_search import search
from app.solve.warm_up import warm_up


@pytest.mark.slow
def test_the_hot_loop_runs_on_vectors():
    warm_up()
    catalog, state, *_ = search.signatures[0]
    compiled = numba.njit(lambda catalog, state: choice.best_stack(catalog, state, -1, False))
    compiled.compile((catalog, state))
    assert "fadd <8 x float>" in compiled.inspect_llvm((catalog, state))
    assert re.search(r"addps|fadd\s+v\d+\.4s", compiled.inspect_asm((catalog, state)))
