"""What people open: the list of jobs, a job's report, and its cut list."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from app.api.problems import documented
from app.api.routes.parameters import JobId
from app.api.service import ServiceDep
from app.errors import Conflict
from app.report.cut_list import cut_list
from app.report.pages import render_index, render_report

router = APIRouter(tags=["reports"])

# The pages need no script and load nothing, so a browser is told to allow neither.
_PAGE_HEADERS = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:"}


class CsvResponse(Response):
    media_type = "text/csv"


@router.get("/", include_in_schema=False)
def index(service: ServiceDep, cursor: Annotated[int | None, Query(ge=0, le=2**53)] = None) -> HTMLResponse:
    return HTMLResponse(render_index(service.store.jobs.page(None, None, cursor, 50)), headers=_PAGE_HEADERS)


@router.get("/v1/jobs/{id}/report", response_class=HTMLResponse, responses=documented(404, 422))
def get_report(job_id: JobId, service: ServiceDep) -> HTMLResponse:
    """The plan as one self-contained page, which refreshes while the job runs."""
    jobs = service.store.jobs
    return HTMLResponse(
        render_report(jobs.get(job_id), jobs.order(job_id), served=True), headers=_PAGE_HEADERS
    )


@router.get("/v1/jobs/{id}/plan.csv", response_class=CsvResponse, responses=documented(404, 409, 422))
def get_cut_list(
    job_id: JobId,
    service: ServiceDep,
    delimiter: Annotated[
        Literal["comma", "semicolon"],
        Query(description="Excel expects `semicolon` where the decimal mark is a comma."),
    ] = "comma",
) -> CsvResponse:
    """The cut list: one row for each run, and one column for each element. 409 when there is no plan."""
    job = service.store.jobs.get(job_id)
    if job.result is None or job.result.plan is None:
        raise Conflict(f"job '{job_id}' is {job.status} and has no plan")
    table = cut_list(job.result.plan, service.store.jobs.order(job_id), "," if delimiter == "comma" else ";")
    return CsvResponse(table, headers={"Content-Disposition": f'attachment; filename="plan-{job.id}.csv"'})
