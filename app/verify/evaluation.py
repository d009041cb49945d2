"""The answer of /v1/evaluate."""

from app.schemas import Evaluation, JobRequest
from app.verify.plans import Verifier


def evaluate(request: JobRequest) -> Evaluation:
    verifier = Verifier(request)
    warnings = [f"no pattern yields element '{name}'" for name in verifier.elements_without_pattern()]
    warnings += [*verifier.misfits().values(), *verifier.warnings]
    if request.incumbent is None:
        return Evaluation(valid=True, warnings=warnings)
    verdict = verifier.check(request.incumbent)
    valid = not verdict.violations
    return Evaluation(
        valid=valid,
        cost=verdict.cost if valid else None,
        production_cost=verdict.production_cost if valid else None,
        stacking_cost=verdict.stacking_cost if valid else None,
        offcut_credit=verdict.offcut_credit if valid else None,
        violations=verdict.violations,
        stock_used=verdict.stock_used,
        surplus=verdict.surplus,
        shortfall=verdict.shortfall,
        warnings=warnings,
    )
