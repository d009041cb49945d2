"""What people open: the form and the list of jobs, a job's report, and its plan as files."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from app.api.downloads import Download
from app.api.problems import documented
from app.api.routes.parameters import JobId
from app.api.service import ServiceDep
from app.report.pages import render_index, script_digest

router = APIRouter(tags=["reports"])

_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
_FILE_STATUSES = documented(404, 409, 422)


class CsvResponse(Response):
    media_type = "text/csv"


class DxfResponse(Response):
    media_type = "image/vnd.dxf"


class PtxResponse(Response):
    media_type = "application/octet-stream"  # as text, it would be said to be UTF-8


Delimiter = Annotated[
    Literal["comma", "semicolon"],
    Query(description="Excel expects `semicolon` where the decimal mark is a comma."),
]
_DELIMITERS = {"comma": ",", "semicolon": ";"}


def _page_headers(policy: str = _POLICY) -> dict[str, str]:
    return {"Content-Security-Policy": policy, "X-Frame-Options": "SAMEORIGIN"}


async def _file(service: ServiceDep, download: Download, kind: type[Response]) -> Response:
    stem, _, suffix = download.name.partition(".")
    name = f"{f'run-{download.run}' if download.run else stem}-{download.job_id}.{suffix}"
    return await service.download(download, kind, {"Content-Disposition": f'attachment; filename="{name}"'})


@router.get("/", include_in_schema=False)
def index(service: ServiceDep, cursor: Annotated[int | None, Query(ge=0, le=2**53)] = None) -> HTMLResponse:
    headers = _page_headers(f"{_POLICY}; script-src '{script_digest()}'; connect-src 'self'")
    return HTMLResponse(render_index(service.store.jobs.page(None, None, cursor, 50)), headers=headers)


@router.get("/v1/jobs/{id}/report", response_class=HTMLResponse, responses=documented(404, 422))
async def get_report(
    job_id: JobId,
    service: ServiceDep,
    page: Annotated[int, Query(ge=1, description="A plan of very many pieces has further pages.")] = 1,
) -> Response:
    """The plan as a self-contained page, with its layouts and cuts. It refreshes while the job runs."""
    return await service.download(
        Download(job_id=job_id, name="report", page=page), HTMLResponse, _page_headers()
    )


@router.get("/v1/jobs/{id}/plan.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
async def get_cut_list(
    job_id: JobId,
    service: ServiceDep,
    delimiter: Delimiter = "comma",
    form: Annotated[
        Literal["wide", "long"],
        Query(
            description="`long` has a row for each element of each run, and stays small with many elements."
        ),
    ] = "wide",
) -> Response:
    """The cut list: one row for each run, and one column for each element. 409 when there is no plan."""
    download = Download(
        job_id=job_id, name="plan.csv", delimiter=_DELIMITERS[delimiter], long_form=form == "long"
    )
    return await _file(service, download, CsvResponse)


@router.get("/v1/jobs/{id}/pieces.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
async def get_pieces(
    job_id: JobId,
    service: ServiceDep,
    delimiter: Delimiter = "comma",
    single: Annotated[
        bool, Query(description="One row for each piece of each sheet, for programs that print no copies.")
    ] = False,
) -> Response:
    """For labels: one row for each placed piece, with the `copies` to print. 409 when there is no plan."""
    download = Download(job_id=job_id, name="pieces.csv", delimiter=_DELIMITERS[delimiter], single=single)
    return await _file(service, download, CsvResponse)


@router.get("/v1/jobs/{id}/offcuts.csv", response_class=CsvResponse, responses=_FILE_STATUSES)
async def get_offcuts(job_id: JobId, service: ServiceDep, delimiter: Delimiter = "comma") -> Response:
    """The usable leftovers, as a stock list for the next import. 409 when there is no plan."""
    download = Download(job_id=job_id, name="offcuts.csv", delimiter=_DELIMITERS[delimiter])
    return await _file(service, download, CsvResponse)


@router.get("/v1/jobs/{id}/plan.dxf", response_class=DxfResponse, responses=_FILE_STATUSES)
async def get_drawing(
    job_id: JobId,
    service: ServiceDep,
    run: Annotated[int | None, Query(ge=1, description="Only this run of the plan, counted from 1.")] = None,
) -> Response:
    """The layouts at full size, for CAD. 409 when there is no plan, or no layout to draw."""
    return await _file(service, Download(job_id=job_id, name="plan.dxf", run=run), DxfResponse)


@router.get("/v1/jobs/{id}/plan.ptx", response_class=PtxResponse, responses=_FILE_STATUSES)
async def get_saw_file(job_id: JobId, service: ServiceDep) -> Response:
    """The plan for a panel saw. 409 when there is no plan, or when the format cannot hold it.

    The format was learnt from exports, and no saw has run these files: try one in the saw's simulation first.
    """
    return await _file(service, Download(job_id=job_id, name="plan.ptx"), PtxResponse)
