from app.merge.bounds.stack_lp import proves_infeasible
from tests.merge.oracles import progress_of
from tests.support import request_of


def test_stock_that_is_just_enough_is_not_called_too_little():
    for sheets in range(10**6, 10**6 + 40):
        patterns = [({"a": 3}, 1e12 / 7, 0), ({"b": 7}, 1e12 / 3, 0), ({"c": 1}, 1, 0)]
        stocked = [(*pattern, {"stock": f"s{k}"}) for k, pattern in enumerate(patterns)]
        demands = {"a": 3 * sheets, "b": 7 * (sheets + 1), "c": 0}
        request = request_of(demands, stocked, {"s0": sheets, "s1": sheets + 1, "s2": 0})
        assert not proves_infeasible(progress_of(request)), sheets
