"""Checks plans and layouts against the request itself, sharing no code with the solver or the builder."""

from app.verify.evaluation import evaluate
from app.verify.plans import Verifier
from app.verify.verdict import Verdict, pieces_made, tidy

__all__ = ["Verdict", "Verifier", "evaluate", "pieces_made", "tidy"]
