"""What people open: the form and the list of jobs, a job's report, and its plan as files."""

from typing import Annotated, Literal, NamedTuple

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import HTMLResponse

from app.api.problems import documented
from app.api.routes.parameters import JobId
from app.api.service import ServiceDep
from app.errors import Conflict
from app.report.exports.dxf import plan_dxf
from app.report.exports.offcuts_csv import offcut_list
from app.report.exports.pieces_csv import piece_list
from app.report.exports.plan_csv import cut_list
from app.report.pages import render_index, render_report, script_digest
from app.schemas import Job, Result, Run
from app.schemas.pool import Order

router = APIRouter(tags=["reports"])

# A file is made in the API's memory.
MOST_SINGLE_LABELS = 200_000
MOST_DRAWN_PIECES = 50_000

_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
_FILE_STATUSES = documented(404, 409, 422)


class CsvResponse(Response):
    media_type = "text/csv"


class DxfResponse(Response):
    media_type = "image/vnd.dxf"


class Planned(NamedTuple):
    """A job that has a plan."""

    job: Job
    result: Result
    plan: list[Run]
    order: Order

    def saved_as(self, name: str, suffix: str) -> dict[str, str]:
        return {"Content-Disposition": f'attachment; filename="{name}-{self.job.id}.{suffix}"'}


def _planned(job_id: JobId, service: ServiceDep) -> Planned:
    job = service.store.jobs.get(job_id)
    if job.result is None or job.result.plan is None:
        raise Conflict(f"job '{job_id}' is {job.status} and has no plan")
    return Planned(job, job.result, job.result.plan, service.store.jobs.order(job_id))


PlannedDep = Annotated[Planned, Depends(_planned)]
Delimiter = Annotated[
    Literal["comma", "semicolon"],
    Query(description="Excel expects `semicolon` where the decimal mark is a comma."),
]
_DELIMITERS = {"comma": ",", "semicolon": ";"}


def _page(html: str, policy: str = _POLICY) -> HTMLResponse:
    return HTMLResponse(html, headers={"Content-Security-Policy": policy, "X-Frame-Options": "SAMEORIGIN"})


@router.get("/", include_in_schema=False)
def index(service: ServiceDep, cursor: Annotated[int | None, Query(ge=0, le=2**53)] = None) -> HTMLResponse:
    policy = f"{_POLICY}; script-src '{script_digest()}'; connect-src 'self'"
    return _page(render_index(service.store.jobs.page(None, None, cursor, 50)), policy)


@router.get("/v1/jobs/{id}/report", response_class=HTMLResponse, responses=documented(404, 422))
def get_report(
    job_id: JobId,
    service: ServiceDep,
    page: Annotated[int, Query(ge=1, description="A plan of very many pieces has further pages.")] = 1,
) -> HTMLResponse:
    """The plan as a self-contained page, with its layouts and cuts. It refreshes while the job runs."""
    jobs = service.store.jobs
    return _page(render_report(jobs.get(job_id), jobs.order(job_id), served=True, page=page))


@router.get("/v1/jobs/{id}/plan.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
def get_cut_list(planned: PlannedDep, delimiter: Delimiter = "comma") -> CsvResponse:
    """The cut list: one row for each run, and one column for each element. 409 when there is no plan."""
    table = cut_list(planned.plan, planned.order, _DELIMITERS[delimiter])
    return CsvResponse(table, headers=planned.saved_as("plan", "csv"))


@router.get("/v1/jobs/{id}/pieces.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
def get_pieces(
    planned: PlannedDep,
    delimiter: Delimiter = "comma",
    single: Annotated[
        bool, Query(description="One row for each piece of each sheet, for programs that print no copies.")
    ] = False,
) -> CsvResponse:
    """For labels: one row for each placed piece, with the `copies` to print. 409 when there is no plan."""
    job, _, plan, order = planned
    if (
        single
        and (count := sum(run.amount * sum(run.elements.values()) for run in plan)) > MOST_SINGLE_LABELS
    ):
        raise Conflict(
            f"the plan makes {count:,} pieces, and `single` lists at most {MOST_SINGLE_LABELS:,}: "
            "leave it out, and print each row as often as its `copies` say"
        )
    table = piece_list(plan, order, job.name or job.id, _DELIMITERS[delimiter], single)
    return CsvResponse(table, headers=planned.saved_as("pieces", "csv"))


@router.get("/v1/jobs/{id}/offcuts.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
def get_offcuts(planned: PlannedDep, delimiter: Delimiter = "comma") -> CsvResponse:
    """The usable leftovers, as a stock list for the next import. 409 when there is no plan."""
    table = offcut_list(planned.plan, planned.order, _DELIMITERS[delimiter])
    return CsvResponse(table, headers=planned.saved_as("offcuts", "csv"))


@router.get("/v1/jobs/{id}/plan.dxf", response_class=DxfResponse, responses=_FILE_STATUSES)
def get_drawing(
    planned: PlannedDep,
    run: Annotated[int | None, Query(ge=1, description="Only this run of the plan, counted from 1.")] = None,
) -> DxfResponse:
    """The layouts at full size, for CAD. 409 when there is no plan, or no layout to draw."""
    job, result, plan, order = planned
    pieces = sum(len(each.layout or []) for each in (plan[run - 1 : run] if run else plan))
    if not pieces:
        raise Conflict(f"job '{job.id}' has no run {f'{run} ' if run else ''}with a layout to draw")
    if pieces > MOST_DRAWN_PIECES and not run:
        raise Conflict(
            f"the layouts hold {pieces:,} pieces, and one drawing at most {MOST_DRAWN_PIECES:,}: "
            f"ask for each with `run`, from 1 to {len(plan)}"
        )
    name = f"run-{run}" if run else "plan"
    return DxfResponse(plan_dxf(result, order, run), headers=planned.saved_as(name, "dxf"))
