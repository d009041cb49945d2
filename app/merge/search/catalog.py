"""The pool as the search reads it. Nothing here changes while it runs."""

from typing import NamedTuple

import numpy as np

from app.merge.compiled import Flags, Floats, Indices, Ints, Words
from app.merge.problem import UNLIMITED, Problem


class Catalog(NamedTuple):
    """A pool has few distinct (element, count, keep) triples, called parts here.

    The search rates each part once, and a pattern as the sum of its parts.
    """

    start: Indices  # by pattern, into `part`
    part: Indices
    element: Indices  # by part
    count: Ints  # by part
    keep: Ints  # by part
    first_part: Indices  # by element; an element's parts are consecutive
    binding: Flags  # by element: some pattern cannot leave it off
    first_candidate: Indices  # by element, into `candidates`
    candidates: Indices  # the patterns to try when an element is short
    needs: Words  # by candidate: a bit for each element that the pattern is wasteful without
    production: Floats
    stacking: Floats
    stock: Indices
    tallest: Ints
    demand: Ints
    stack_size: int  # the tallest useful stack of any pattern
    surplus_allowed: bool
    stock_is_limited: bool


def build_catalog(problem: Problem) -> Catalog:
    table = problem.table
    order = np.lexsort((table.keep, table.count, table.element))
    triples = np.stack([table.element[order], table.count[order], table.keep[order]])
    is_new = np.concatenate([[True], (triples[:, 1:] != triples[:, :-1]).any(axis=0)])
    part = np.empty(len(order), np.uint32)
    part[order] = np.cumsum(is_new) - 1
    element, count, keep = np.ascontiguousarray(triples[:, is_new])
    return Catalog(
        start=table.start,
        part=part,
        element=element.astype(np.uint32),
        count=count,
        keep=keep,
        first_part=np.searchsorted(element, np.arange(len(table.demand) + 1)).astype(np.uint32),
        binding=np.bincount(element, keep, len(table.demand)) > 0,
        first_candidate=np.zeros(len(table.demand) + 1, np.uint32),
        candidates=np.zeros(0, np.uint32),
        needs=np.zeros(0, np.uint64),
        production=table.production,
        stacking=table.stacking,
        stock=table.stock,
        tallest=table.tallest,
        demand=table.demand,
        # With no cost for stacks, single sheets can do all that taller stacks can.
        stack_size=int(table.tallest.max()) if table.stacking.any() else 1,
        surplus_allowed=table.surplus_allowed,
        stock_is_limited=bool((table.available < UNLIMITED).any()),
    )


def with_candidates(catalog: Catalog, problem: Problem, profit: Floats, per_element: int, prices: Floats, share: float) -> Catalog:
    """Gives each element its most profitable patterns as candidates."""
    elements = np.arange(len(catalog.demand) + 1)
    usable = catalog.tallest[problem.owner] > 0
    element, pattern = problem.table.element[usable], problem.owner[usable]
    order = np.lexsort((-profit[pattern], element))
    element, pattern = element[order], pattern[order]
    chosen = np.arange(len(element)) - np.searchsorted(element, elements)[element] < per_element
    element, pattern = element[chosen], pattern[chosen]
    # Patterns of equal length in a row let the processor predict the inner loop.
    order = np.lexsort((pattern, np.diff(catalog.start)[pattern], element))
    worth = prices[problem.table.element] * problem.table.count
    major = worth > share * np.bincount(problem.owner, worth)[problem.owner]
    needs = np.zeros(len(profit), np.uint64)
    np.bitwise_or.at(needs, problem.owner[major], np.uint64(1) << (problem.table.element[major] % np.uint64(64)))
    return catalog._replace(
        needs=needs[pattern[order]],
        first_candidate=np.searchsorted(element, elements).astype(np.uint32),
        candidates=pattern[order].astype(np.uint32),
    )
