"""What the verifier says of a plan."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from app.schemas import Run


def tidy(number: float) -> float:
    """Drops the noise of binary fractions, so that 0.1 + 0.2 reads 0.3."""
    return float(f"{number:.14g}")


@dataclass
class Verdict:
    runs: list[Run] = field(default_factory=list)
    production_cost: float = 0.0
    stacking_cost: float = 0.0
    offcut_credit: float = 0.0
    cuts: int | None = None  # the saw's passes, a stack's counted once; None unless every run has a layout
    stock_used: dict[str, int] = field(default_factory=dict)
    surplus: dict[str, int] = field(default_factory=dict)
    shortfall: dict[str, int] = field(default_factory=dict)
    # Kept apart from the shortfall, which a partial plan may have.
    broken_rules: list[str] = field(default_factory=list)

    @property
    def cost(self) -> float:
        return tidy(self.production_cost + self.stacking_cost - self.offcut_credit)

    @property
    def violations(self) -> list[str]:
        return self.broken_rules + [f"element '{name}' is {n} short" for name, n in self.shortfall.items()]


def pieces_made(runs: Iterable[Run]) -> Counter[str]:
    made: Counter[str] = Counter()
    for run in runs:
        for name, count in run.elements.items():
            made[name] += count * run.amount
    return made
