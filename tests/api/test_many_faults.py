"""However many faults a body has, twenty are looked for."""

import copy
import json
import random

import pytest
from pydantic import ValidationError

from app.errors import InvalidInput
from app.intake.json_text import pointer, read_json
from app.intake.models import read_model
from app.schemas import JobRequest
from app.settings import Settings
from tests.support import request_of

MANY = 20_000
PATTERN = {"id": "p", "elements": {"a": 1}, "production_cost": 1}
PIECE = {"element": "a", "x": 0}
RUN = {"pattern": "p", "amount": 1}
BAD_MAP = {f"e{k}": "x" for k in range(MANY)}


def pool(**lists):
    return {"pool": {"elements": [], "patterns": []} | lists}


FULL_OF_FAULTS = {
    "/pool/patterns/0/id": pool(patterns=[{}] * MANY),
    "/pool/elements/0": pool(elements=[0] * MANY),
    "/pool/stocks/0/id": pool(stocks=[{}] * MANY),
    "/pool/patterns/0/elements/e0": pool(patterns=[PATTERN | {"elements": BAD_MAP}]),
    "/pool/patterns/0/removable/e0": pool(patterns=[PATTERN | {"removable": BAD_MAP}]),
    "/pool/patterns/0/layout/0/element": pool(patterns=[PATTERN | {"layout": [{}] * MANY}]),
    "/pool/patterns/0/layout/0/e0": pool(patterns=[PATTERN | {"layout": [PIECE | BAD_MAP]}]),
    "/pool/patterns/0/layout/0/x": pool(patterns=[PATTERN | {"layout": [{"element": "a"}] * 100}] * 200),
    "/pool/patterns/0/e0": pool(patterns=[PATTERN | BAD_MAP]),
    "/pool/e0": pool(**BAD_MAP),
    "/e0": BAD_MAP,
    "/machine/e0": {"machine": BAD_MAP},
    "/demands/e0": {"demands": BAD_MAP},
    "/available/e0": {"available": BAD_MAP},
    "/incumbent/0/pattern": {"incumbent": [{}] * MANY},
    "/incumbent/0/removed/e0": {"incumbent": [RUN | {"removed": BAD_MAP}]},
    "/incumbent/0/offcuts/0/x": {"incumbent": [RUN | {"offcuts": [{}] * MANY}]},
}


def faults(data, settings=None):
    with pytest.raises(InvalidInput) as refusal:
        read_model(JobRequest, data, settings)
    return refusal.value.problem.errors


@pytest.mark.parametrize("first", FULL_OF_FAULTS)
def test_every_list_and_map_is_given_up_early(first):
    with pytest.raises(InvalidInput) as refusal:
        read_model(JobRequest, FULL_OF_FAULTS[first])
    found = refusal.value.problem.errors
    assert (len(found), found[0].pointer) == (20, first)
    assert refusal.value.__context__.error_count() < 2000  # how many pydantic has described


@pytest.mark.parametrize("seed", range(12))
def test_a_large_body_gives_the_model_or_the_first_faults_that_plain_validation_gives(seed):
    rng = random.Random(seed)
    wide = {f"e{k}": 1.0 for k in range(700)}
    data = request_of(wide, [({"e1": 1}, 1, 0)] * 400 + [(wide, 1, 0, {"layout": [PIECE] * 300})])
    data = json.loads(json.dumps(data | {"demands": wide, "incumbent": [RUN] * 400}))
    patterns = data["pool"]["patterns"]
    objects = [patterns, patterns[-1]["layout"], data["incumbent"], data["pool"]["elements"]]
    objects += [[data["demands"], patterns[-1]["elements"]]]
    for _ in range([0, 1, 15, 60][seed % 4]):
        spoilt = rng.choice(rng.choice(objects))
        spoilt[rng.choice([*spoilt, "unknown"])] = []
    sent = copy.deepcopy(data)
    try:
        expected = JobRequest.model_validate(data).model_dump_json(exclude_unset=True)
    except ValidationError as error:
        assert [fault.pointer for fault in faults(data)] == [pointer(e["loc"]) for e in error.errors()[:20]]
    else:
        assert read_model(JobRequest, data).model_dump_json(exclude_unset=True) == expected
    assert data == sent


@pytest.mark.parametrize(
    ("data", "where", "words"),
    [
        (pool(stocks=[0] * 4), "/pool/stocks", "the number of stocks is 4; the limit is 3"),
        (
            pool(patterns=[PATTERN | {"layout": [0] * 6}]),
            "/pool/patterns/0/layout",
            "pattern 'p': the number of pieces in the layout is 6; the limit is 5 (CUTMERGE_MAX_LAYOUT",
        ),
        ({"incumbent": [RUN | {"offcuts": [0] * 6}]}, "/incumbent/0/offcuts", "offcuts is 6; the limit is 5"),
        (
            {"incumbent": [RUN | {"layout": [0] * 5}] * 2},
            "/incumbent",
            "10; the limit is 9 (CUTMERGE_MAX_RESULT",
        ),
    ],
)
def test_a_list_that_is_too_long_is_the_only_fault(data, where, words):
    (fault,) = faults(data, Settings(max_elements=3, max_layout_pieces=5, max_result_pieces=9))
    assert (fault.pointer, words in fault.detail) == (where, True)


@pytest.mark.parametrize(
    ("data", "detail"),
    [
        ({"kerf": 3}, "kerf belongs in machine"),
        (pool(kerf=3), "pool.kerf belongs in a job request's machine"),
        (pool(machine={}), "pool.machine belongs to a job request, not to its pool"),
        ({"machine": {"kerff": 3}}, "machine.kerff is not a known field (did you mean 'kerf'?)"),
        ({"machine": {"first_cut": 4}}, "machine.first_cut must be 'any', 'length' or 'width', not 4"),
        ({"machine": []}, "machine must be a JSON object, not a list"),
        ({"build": "yes"}, 'build must be true or false, not "yes"'),
        (pool(unit="ft"), "pool.unit must be 'mm', 'cm', 'm' or 'in', not \"ft\""),
        (pool(patterns=[PATTERN | {"layout": {}}]), "pattern 'p': layout must be a list, not an object"),
        (
            pool(patterns=[PATTERN | {"layout": [PIECE, PIECE | {"rotate": True}]}]),
            "pattern 'p': layout[1].rotate is not a known field (did you mean 'rotated'?)",
        ),
        (
            {"incumbent": [RUN | {"layout": [{"element": "a"}]}]},
            "the incumbent's run of pattern 'p': layout[0].x is required",
        ),
        (pool(elements=[{"demand": 1}]), "elements[0]: id is required"),
    ],
)
def test_a_fault_in_a_nested_model_is_told_plainly(data, detail):
    assert [fault.detail for fault in faults(data)] == [detail]


def test_a_huge_name_is_not_sent_back_whole():
    (fault,) = faults({"x" * 10**6: 1})
    assert len(fault.pointer) + len(fault.detail) < 5000


@pytest.mark.parametrize("text", ['{"a": [%s0]}', '{"a": [%s0], "a": 1}'])
def test_repeated_members_are_refused_however_many(text):
    with pytest.raises(InvalidInput, match="'b' is given twice"):
        read_json((text % ('{"b": 1, "b": 2},' * 100)).encode())
