"""A pool: the order, the stock, and the patterns that the planner has found."""

from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, StrictBool

from cutmerge_client.schemas.fields import (
    Clearance,
    Id,
    Input,
    Magnitude,
    Output,
    Pieces,
    PositiveQuantity,
    Quantity,
    Size,
    Unit,
    Volume,
    omitted_at,
)
from cutmerge_client.schemas.layout import EdgeTrim, Placement
from cutmerge_client.schemas.ptx import PtxSource


def _volume(length: float, width: float | None) -> float:
    return length if width is None else float(Decimal(repr(length)) * Decimal(repr(width)))


def _hide_default(schema: dict[str, Any]) -> None:
    """A generated client would send the default, in place of the volume that the sizes give."""
    del schema["default"]


class Element(Input):
    """A kind of piece to be cut."""

    id: Id
    """Your name for the element. A number is read as text."""
    demand: Quantity
    """Pieces ordered."""
    volume: Volume = Field(1, json_schema_extra=_hide_default)
    """Length or area of one piece, in any unit. When left out it comes from the sizes, or else is 1."""
    max_demand: Quantity | None = omitted_at(None)
    """The most pieces that may be made. When null: no limit in `cover` mode, else `demand`."""
    length: Size | None = omitted_at(None)
    """Its length, with at most six decimals."""
    width: Size | None = omitted_at(None)
    """Its width. Null for a piece of a bar or roll."""
    rotate: StrictBool = omitted_at(True)
    """False keeps its length along the stock's length (grain)."""
    material: Id | None = omitted_at(None)
    """It is cut only from stocks of the same material. Null matches only null."""
    metadata: Any = omitted_at(None)
    """Your own JSON. An object of texts, such as a parts list's other columns, is shown on labels."""

    def model_post_init(self, context: Any, /) -> None:
        if self.length is not None and "volume" not in self.model_fields_set:
            self.__dict__["volume"] = _volume(self.length, self.width)  # still counts as not given


class Stock(Input):
    """A material that patterns are cut from."""

    id: Id
    """Your name for the material."""
    available: Quantity | None = None
    """Sheets on hand. Unlimited when null."""
    volume: Volume | None = None
    """Length or area of one sheet, in the elements' unit. Gives waste figures and pictures.
    When null it comes from the sizes."""
    length: Size | None = omitted_at(None)
    """Its length before trimming, with at most six decimals."""
    width: Size | None = omitted_at(None)
    """Its width before trimming. Null for a bar or roll."""
    material: Id | None = omitted_at(None)
    """It yields only elements of the same material. Null matches only null."""
    production_cost: Magnitude | None = omitted_at(None)
    """Cost of each sheet of a built pattern. When null, its area (a bar's length) over the largest
    stock's."""
    stacking_cost: Magnitude = omitted_at(0.0)
    """Cost of each stack of a built pattern."""
    edge_trim: Clearance | EdgeTrim | None = omitted_at(None)
    """Its own edge trim. When null, the machine's."""
    kerf: Clearance | None = omitted_at(None)
    """Its own kerf. When null, the machine's."""
    min_used: Clearance = omitted_at(0.0)
    """The pieces of one roll or bar add up to at least this length, kerf not counted. Not for panels."""
    offcut_value: Annotated[Magnitude, Field(lt=1)] = omitted_at(0.0)
    """The share of its cost that the area of a listed offcut earns back, from 0 to below 1."""
    max_stack_size: PositiveQuantity | None = omitted_at(None)
    """Its own stack size. When null, the request's. Stocks that can yield the same element must agree."""

    def model_post_init(self, context: Any, /) -> None:
        if self.length is not None and self.volume is None:
            self.__dict__["volume"] = _volume(self.length, self.width)  # still counts as not given


class Pattern(Input):
    """One way to cut one sheet."""

    id: Id
    """Your name for the pattern."""
    stock: Id | None = None
    """The material it is cut from. Required when the pool lists `stocks`."""
    elements: dict[str, Pieces]
    """Pieces that one sheet yields, by element id."""
    production_cost: Magnitude
    """Cost of each sheet."""
    stacking_cost: Magnitude = 0
    """Cost of each stack: one machine setup."""
    removable: dict[str, Pieces] | None = None
    """In `trim` mode, the most pieces of each element that may be left off. Any when null, none when `{}`."""
    metadata: Any = None
    """Your own JSON. It comes back untouched on the run."""
    layout: list[Placement] | None = omitted_at(None)
    """Where each piece lies. It is checked, drawn, and returned on the run without the pieces left off."""


class Order(Input):
    """What is to be cut, and from what."""

    elements: list[Element]
    """What is ordered."""
    stocks: list[Stock] = []
    """The materials. When left out, there is one unlimited material."""
    unit: Unit | None = omitted_at(None)
    """The unit of all sizes, for drawings and exports. Nothing is converted."""
    ptx: PtxSource | None = omitted_at(None)
    """Set by the import of a PTX file. It has no effect on the plan."""


class Pool(Order):
    """An order and the patterns that a plan may use."""

    patterns: list[Pattern] = []
    """The patterns to choose from. May be left out when the order has sizes."""


class PatternBatch(Input):
    """Patterns to add to a stored pool."""

    patterns: list[Pattern]
    """The patterns. One that the pool already holds is skipped."""


class StoredPool(Output):
    """A stored pool, whole."""

    id: str
    """The pool's id."""
    pattern_count: int
    """Patterns that the pool holds."""
    elements: list[Element]
    """What is ordered."""
    stocks: list[Stock]
    """The materials."""
    unit: Unit | None = omitted_at(None)
    """The unit of all sizes."""
    ptx: PtxSource | None = omitted_at(None)
    """The rows of the PTX file that it was imported from."""
    patterns: list[Pattern]
    """The patterns, in order of arrival."""


if not TYPE_CHECKING:

    def __getattr__(name: str) -> type:
        """`PoolReceipt` can be imported from here too. It holds a request, whose module imports this one."""
        if name != "PoolReceipt":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from cutmerge_client.schemas.receipt import PoolReceipt

        return PoolReceipt
