"""The models of the HTTP API. The names in `__all__` are public."""

from cutmerge_client.schemas.job import Job, JobEvent, JobPage, JobSummary
from cutmerge_client.schemas.layout import EdgeTrim, Machine, Offcut, Placement
from cutmerge_client.schemas.pool import Element, Pattern, PatternBatch, Pool, Stock, StoredPool
from cutmerge_client.schemas.problem import Fault, ProblemDetails
from cutmerge_client.schemas.receipt import Column, PoolReceipt, Preview, PreviewRow
from cutmerge_client.schemas.request import IncumbentRun, JobRequest
from cutmerge_client.schemas.result import Evaluation, Milestone, Result, Run

__all__ = [
    "Column",
    "EdgeTrim",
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
    "Preview",
    "PreviewRow",
    "ProblemDetails",
    "Result",
    "Run",
    "Stock",
    "StoredPool",
]
