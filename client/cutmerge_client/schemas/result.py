"""What a merge, or an evaluation, answers."""

from typing import Any

from cutmerge_client.schemas.fields import Method, Outcome, Output, Preference, omitted_at
from cutmerge_client.schemas.layout import Machine, Offcut, Placement


class Run(Output):
    """A pattern, what is left off it, and how often it is cut."""

    pattern: str
    """The pattern's id."""
    amount: int
    """Sheets to cut."""
    stacks: int
    """Stacks that these sheets make."""
    elements: dict[str, int]
    """Pieces that one sheet of this run yields."""
    removed: dict[str, int] = {}
    """Pieces of the pattern that are left off each sheet."""
    stock: str | None = None
    """The material, if the pool names materials."""
    metadata: Any = None
    """The pattern's `metadata`, untouched."""
    built: bool = omitted_at(False)
    """True when the pattern is not in the pool. Left out when false."""
    layout: list[Placement] | None = omitted_at(None)
    """Where each piece lies. Left out when the pattern has no layout."""
    offcuts: list[Offcut] | None = omitted_at(None)
    """The usable leftovers of each sheet. Present whenever `layout` is."""

    def model_post_init(self, context: Any, /) -> None:
        if self.layout is not None and self.offcuts is None:
            self.offcuts = []


class Milestone(Output):
    """The best cost and bound at one moment of a merge."""

    seconds: float
    """Seconds since solving began."""
    cost: float | None
    """Cost of the best plan then."""
    lower_bound: float | None
    """The best bound then."""


class Result(Output):
    """The best plan found, or why there is none."""

    outcome: Outcome
    """`optimal` and `infeasible` are proved. `feasible`: a valid plan. `unknown`: none was found."""
    method: Method
    """The method that ran."""
    seconds: float
    """Seconds of solving."""
    cost: float | None = None
    """Production plus stacking cost, less the offcut credit. Null without a plan."""
    production_cost: float | None = None
    """Cost of the sheets."""
    stacking_cost: float | None = None
    """Cost of the stacks."""
    offcut_credit: float | None = None
    """What the listed offcuts earn, by their stocks' `offcut_value`."""
    lower_bound: float | None = None
    """No plan from this pool costs less; when building, no plan that the machine could cut."""
    gap: float | None = None
    """(cost - lower_bound) / cost."""
    incumbent_cost: float | None = None
    """Cost of your own plan, if you sent a valid one."""
    improved: bool | None = None
    """Whether the plan is cheaper than your own. Null without a valid incumbent."""
    plan: list[Run] | None = None
    """The runs in the order in which to cut them, verified against the request. Null without a plan."""
    partial_plan: list[Run] | None = None
    """Without a plan: the best runs found that meet the order but for `shortfall`."""
    sheets: int | None = None
    """Sheets in the plan."""
    stacks: int | None = None
    """Stacks in the plan."""
    cuts: int | None = None
    """The saw's passes, a stack's counted once. Null unless every run has a layout."""
    open_elements: int | None = None
    """The most elements that are begun and not yet complete during one run: the piles beside the saw."""
    waste: float | None = None
    """Share of the stock's volume that becomes no ordered piece, 0 to 1. Needs stock volumes."""
    stock_used: dict[str, int] = {}
    """Sheets that the plan, or else the partial plan, uses, by stock id."""
    surplus: dict[str, int] = {}
    """Pieces made beyond the demand, by element id."""
    shortfall: dict[str, int] = {}
    """Pieces that `partial_plan` leaves unmade, by element id."""
    prices: dict[str, float] = {}
    """What one more piece of each element is worth (`auto`). A new pattern is promising when its
    pieces are worth more than a sheet of it costs."""
    stock_prices: dict[str, float] = {}
    """What one more sheet of each scarce stock is worth (`auto`). Add it to a new pattern's cost."""
    history: list[Milestone] = []
    """Cost and bound over time, in the latest attempt."""
    warnings: list[str] = []
    """What you should know: an ignored incumbent, or why there is no plan."""
    machine: Machine | None = omitted_at(None)
    """The job's machine. Left out when the order has no sizes."""
    prefer: Preference | None = omitted_at(None)
    """The job's `prefer`, which also decides which way a sheet is cut first. Left out when null."""


class Evaluation(Output):
    """The verdict on a well-formed request and its incumbent."""

    valid: bool
    """False when the incumbent breaks a rule. A malformed request gets a 422 instead."""
    cost: float | None = None
    """Cost of the incumbent, if there is a valid one."""
    production_cost: float | None = None
    """Cost of its sheets."""
    stacking_cost: float | None = None
    """Cost of its stacks."""
    offcut_credit: float | None = None
    """What its offcuts earn. They are worked out from its layouts."""
    violations: list[str] = []
    """The rules that the incumbent breaks."""
    stock_used: dict[str, int] = {}
    """Sheets that it uses, by stock id."""
    surplus: dict[str, int] = {}
    """Pieces that it makes beyond the demand, by element id."""
    shortfall: dict[str, int] = {}
    """Pieces that it leaves unmade, by element id."""
    warnings: list[str] = []
    """Ordered elements that no pattern yields or that fit no stock, and doubtful patterns."""
