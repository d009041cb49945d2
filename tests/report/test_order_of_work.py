# ruff: noqa: RUF001 (sizes are written with a multiplication sign)
"""What the report tells the person at the saw, in a real browser."""

import pytest
from playwright.sync_api import expect

from app.report.pages import render_report
from app.schemas import EdgeTrim, Element, Machine, Run, Stock
from app.schemas.pool import Order
from app.verify import Verifier
from tests.report.plans import job_of, run_of, workshop
from tests.report.test_drawing import boxes, show
from tests.verify.sheets import spiral


def mixed_plan():
    """The bar comes first, though its stock is the last; and a run with no layout lies between drawn ones."""
    job, order = workshop()
    board, bar = job.result.plan
    plain = Run(pattern="own", stock="board", amount=1, stacks=1, elements={"door": 1})
    runs = [bar, board, plain, run_of([("shelf", 10, 10)], "board")]
    return job_of(runs, order, job.result.machine), order


def test_the_runs_stand_in_the_plans_order_with_what_each_completes(page):
    show(page, *mixed_plan())
    assert page.locator(".run").evaluate_all("all => all.map(one => one.id)") == [f"run-{n}" for n in "1234"]
    expect(page.locator(".material h2")).to_have_text(["pine", "oak"])
    expect(page.locator(".complete")).to_have_text(
        [f"✓ Complete: {name}" for name in ("rail", "cleat", "door", "shelf")]
    )
    expect(page.locator("td.after")).to_have_text(["3", "4", "2", "1"])
    expect(page.locator("#run-2 h3")).to_contain_text("3 elements open")
    expect(page.locator("#run-3 .open")).to_have_text("2")
    expect(page.locator(".figures div", has_text="Open elements").locator("b")).to_have_text("3")


def test_an_element_that_stays_short_is_never_complete(page):
    job, order = workshop()
    job.result.partial_plan, job.result.plan, job.result.shortfall = job.result.plan, None, {"door": 1}
    show(page, job, order)
    expect(page.locator("#run-1 .complete")).to_have_text("✓ Complete: shelf, cleat")
    expect(page.locator("td.after")).to_have_text(["–", "1", "1", "2"])


def test_warnings_come_before_the_cuts_and_the_credit(page):
    job, order = workshop()
    job.result.warnings, job.result.cuts, job.result.offcut_credit = (
        ["Column <b>D</b> was not read."],
        26,
        1.5,
    )
    show(page, job, order)
    page.emulate_media(media="print")
    expect(page.locator(".note")).to_have_text(job.result.warnings)
    assert boxes(page, ".note")[0][3] <= boxes(page, ".figures")[0][1]
    expect(page.locator(".figures")).to_contain_text("−1.50 offcut credit")
    expect(page.locator(".figures")).to_contain_text("with 26 cuts")


def test_each_edge_has_its_trim_and_each_stock_its_kerf(page):
    _, order = workshop()
    order.stocks[1].kerf, order.stocks[1].edge_trim = 2.5, EdgeTrim(right=30)
    machine = Machine(kerf=4, edge_trim=EdgeTrim(left=20, bottom=50, top=20))
    runs = [run_of([("door", 20, 50)], "board"), run_of([("rail", 0, 0), ("rail", 1202.625, 0)], "batten")]
    show(page, job_of(runs, order, machine), order)
    expect(page.locator("#run-1 .work")).to_contain_text(
        "First trim 20 off the left and top edges and 50 off the bottom edge"
    )
    expect(page.locator("#run-2 .work")).to_contain_text("First trim 30 off the right end")
    expect(page.locator(".kerf")).to_have_text(["kerf 4", "kerf 2.5"])
    sheet, trimmed = (
        page.locator(f"#run-1 .{name}").evaluate(
            "one => ['x', 'y', 'width', 'height'].map(a => one.getBBox()[a])"
        )
        for name in ("sheet", "trimmed")
    )
    apart = [(inner - outer) * 2000 / sheet[2] for inner, outer in zip(trimmed, sheet, strict=True)]
    assert apart == pytest.approx([20, 20, -20, -70], abs=0.2)


def test_the_cuts_are_those_that_the_job_preferred(page):
    order = Order(
        elements=[Element(id="a", demand=1, length=550, width=300)],
        stocks=[Stock(id="board", length=1000, width=600)],
    )
    show(
        page,
        job_of([run_of([("a", 0, 0)], "board")], order, Machine(min_offcut_length=500), prefer="offcuts"),
        order,
    )
    assert page.locator(".offcut title").all_text_contents() == ["offcut: 450 × 600", "offcut: 550 × 300"]


def test_every_stage_has_its_steps(page):
    request = spiral(12, stages="any")
    job = job_of(Verifier(request).check(request.incumbent).runs, request.pool, request.machine)
    show(page, job, request.pool)
    expect(page.locator("th.stage").nth(9)).to_have_text("10. Rip, along the length")
    expect(page.locator("h3")).to_contain_text("12 cuts")
    expect(page.locator(".cuts td", has_text="1 × e")).to_have_count(12)


def test_only_a_plan_of_drawn_panels_links_to_a_saw_file():
    job, order = mixed_plan()
    bar, board, plain, _ = job.result.plan
    for runs, linked in ([board], True), ([board, bar], False), ([board, plain], False):
        report = render_report(job_of(runs, order, job.result.machine), order, served=True)
        assert ('href="plan.ptx"' in report) is linked


def test_an_elements_metadata_is_shown_as_text(page):
    job, order = workshop()
    order.elements[0].metadata = {"<i>Cabinet</i>": "<script>alert(1)</script>", "Edges": 2, "Note": None}
    order.elements[3].metadata = ["x"]
    show(page, job, order)
    door = "<i>Cabinet</i>: <script>alert(1)</script> · Edges: 2"
    expect(page.locator(".remarks")).to_have_text([door, door, '["x"]'])
    expect(page.locator("script, .remarks i")).to_have_count(0)
