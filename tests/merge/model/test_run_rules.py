import itertools
import random

from app.merge.model.run_rules import Trimmings
from app.schemas import Pattern


def test_the_spans_hold_every_allowed_cut_and_no_other():
    narrowed = 0
    for seed in range(300):
        chance = random.Random(seed)
        pieces = {name: chance.randint(1, 3) for name in "abcde"[: chance.randint(1, 5)]}
        lengths = {name: chance.choice([0, 2, 3, 3, 5, 7]) for name in pieces}
        removable = {name: chance.choice([n, n, n, n - 1]) for name, n in pieces.items()}
        min_used, max_kinds = chance.randint(0, 20), chance.choice([None, 1, 2, 3])
        layers = itertools.product(*(range(n - removable[name], n + 1) for name, n in pieces.items()))
        cuts = [{name: n for name, n in zip(pieces, layer, strict=True) if n} for layer in layers]
        allowed = [
            cut
            for cut in cuts
            if 0 < len(cut) <= (max_kinds or 5) and sum(lengths[e] * n for e, n in cut.items()) >= min_used
        ]
        pattern = Pattern(id="p", elements=pieces, removable=removable, production_cost=1)
        trimmings = Trimmings(pattern, True, lengths, min_used, max_kinds)
        spans, some = list(trimmings.spans()), list(trimmings.some_spans())
        assert [cut for cut in cuts if cut and any(span.holds(cut) for span in spans)] == allowed, seed
        assert [cut for cut in cuts if trimmings.allow(cut)] == allowed, seed
        assert all(span in spans for span in some), seed
        assert {e for span in some for e in span.most} == {e for cut in allowed for e in cut}, seed
        narrowed += len(spans) > 2
    assert narrowed > 40
