"""The models of the HTTP API. The names in `__all__` are public."""

from app.schemas.job import Job, JobEvent, JobPage, JobSummary
from app.schemas.layout import Machine, Offcut, Placement
from app.schemas.pool import Element, Pattern, PatternBatch, Pool, PoolReceipt, Stock, StoredPool
from app.schemas.problem import Fault, ProblemDetails
from app.schemas.request import IncumbentRun, JobRequest
from app.schemas.result import Evaluation, Milestone, Result, Run

__all__ = [
    "Element",
    "Evaluation",
    "Fault",
    "IncumbentRun",
    "Job",
    "JobEvent",
    "JobPage",
    "JobRequest",
    "JobSummary",
    "Machine",
    "Milestone",
    "Offcut",
    "Pattern",
    "PatternBatch",
    "Placement",
    "Pool",
    "PoolReceipt",
    "ProblemDetails",
    "Result",
    "Run",
    "Stock",
    "StoredPool",
]
