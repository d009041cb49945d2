"""The HTML pages. Jinja escapes every value, so users' text stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from app.report import chart, wording
from app.report.bars import draw_runs, hues
from app.schemas import Job, JobPage
from app.schemas.pool import Order
from app.verify import pieces_made

_templates = Environment(
    loader=PackageLoader("app.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters |= {
    "number": wording.number,
    "percent": wording.percent,
    "pieces": wording.pieces,
    "moment": lambda time: time.strftime("%Y-%m-%d %H:%M:%S UTC"),
}


def render_report(job: Job, order: Order, served: bool) -> str:
    """`served` adds the links and the refresh, which a saved file cannot use."""
    result = job.result
    runs = (result.plan or result.partial_plan or []) if result else []
    return _templates.get_template("report.html").render(
        job=job,
        result=result,
        order=order,
        served=served,
        refresh=served and not job.ended,
        bars=draw_runs(runs, order),
        made=pieces_made(runs),
        hues=hues(order),
        chart=result and chart.draw_history(result),
        frame=chart,
    )


def render_index(page: JobPage) -> str:
    return _templates.get_template("index.html").render(
        page=page, refresh=not all(job.ended for job in page.jobs)
    )
