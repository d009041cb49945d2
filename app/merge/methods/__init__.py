"""The methods. Each offers plans and bounds to a `Progress`, until it is done or that is stopped."""

from collections.abc import Callable

from app.merge.methods import auto, beam, greedy, ilp, pilot
from app.merge.model.progress import Progress
from app.schemas.fields import Method

METHODS: dict[Method, Callable[[Progress], None]] = {
    "auto": auto.solve_auto,
    "ilp": ilp.solve_ilp,
    "greedy": greedy.solve_greedy,
    "pilot": pilot.solve_pilot,
    "beam": beam.solve_beam,
}
