"""A PTX file planned as one job, beside its own plan and beside its materials planned one by one.

python -m benchmarks.saw_file FILE [--seconds 20] [--each 2] [--threads 2] [--no-plan]
"""

import argparse
import time
from collections import Counter
from pathlib import Path

from app.intake.ptx import read_ptx
from app.schemas import JobRequest, Pool, Run
from app.settings import Settings
from app.solve.run import merge
from app.solve.warm_up import warm_up
from app.verify import Verifier


def _of_material(request: JobRequest, pool: Pool, material: str | None) -> JobRequest:
    stocks = {stock.id: stock for stock in pool.stocks if stock.material == material}
    patterns = {pattern.id: pattern for pattern in pool.patterns if pattern.stock in stocks}
    elements = [element for element in pool.elements if element.material == material]
    part = Pool(elements=elements, stocks=list(stocks.values()), patterns=list(patterns.values()))
    incumbent = [run for run in request.incumbent or () if run.pattern in patterns] or None
    return request.model_copy(update={"pool": part, "incumbent": incumbent})


def _costs(runs: list[Run] | None, pool: Pool) -> dict[str | None, float]:
    """Of the boards, by material."""
    sheets = Counter[str | None]()
    for run in runs or ():
        sheets[run.stock] += run.amount
    costs = dict.fromkeys((stock.material for stock in pool.stocks), 0.0)
    for stock in pool.stocks:
        costs[stock.material] += sheets[stock.id] * (stock.production_cost or 0)
    return costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seconds", type=float, default=20, help="for the whole job")
    parser.add_argument("--each", type=float, default=2, help="for each material by itself")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--no-plan", action="store_true", help="leave the file's patterns out")
    options = parser.parse_args()
    body, settings, started = options.file.read_bytes(), Settings(), time.monotonic()
    pool, _, job = read_ptx(body, settings)
    print(f"read {len(pool.elements)} parts in {time.monotonic() - started:.2f} s")
    request = JobRequest(pool=pool, **job)
    own = _costs(Verifier(request).check(request.incumbent or ()).runs, pool)
    if options.no_plan:
        pool = pool.model_copy(update={"patterns": []})
        request = request.model_copy(update={"pool": pool, "incumbent": None})
    warm_up()
    whole = merge(request.model_copy(update={"time_limit": options.seconds}), threads=options.threads)
    together, alone = _costs(whole.plan, pool), dict.fromkeys(own, 0.0)
    print(f"{'parts':>6}{'own plan':>10}{'one job':>10}{'alone':>10}{'seconds':>9}")
    for material, parts in Counter(element.material for element in pool.elements).items():
        single = _of_material(request, pool, material).model_copy(update={"time_limit": options.each})
        result = merge(single, threads=options.threads)
        alone[material] = _costs(result.plan, pool)[material]
        figures = "".join(f"{costs[material]:10.2f}" for costs in (own, together, alone))
        print(f"{parts:6}{figures}{result.seconds:9.2f}  {result.outcome:9} {material}")
    totals = "".join(f"{sum(costs.values()):10.2f}" for costs in (own, together, alone))
    print(f"{len(pool.elements):6}{totals}  one job: {whole.sheets} boards, bound {whole.lower_bound}")


if __name__ == "__main__":
    main()
