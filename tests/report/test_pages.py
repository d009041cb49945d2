import pytest
from playwright.sync_api import expect

from tests.support import AWKWARD_IDS, awkward, endless, request_of, small, submit


def open_report(page, server, job):
    page.goto(f"{server.url}/v1/jobs/{job['id']}/report")


def test_the_report_shows_the_plan_to_scale_and_loads_nothing(page, server):
    job, requested = submit(server, small(), wait=60), []
    result = job["result"]
    page.on("request", lambda request: requested.append(request.url))
    open_report(page, server, job)
    assert requested == [page.url]
    expect(page.locator(".saving b")).to_have_text(f"{result['incumbent_cost'] - result['cost']:g}")
    expect(page.locator(".run")).to_have_count(len(result["plan"]))
    expect(page.locator(".piece.off")).to_have_count(sum(len(run["removed"]) for run in result["plan"]))
    volume = {element["id"]: element["volume"] for element in small()["pool"]["elements"]}
    for bar, run in zip(page.locator(".bar").all(), result["plan"], strict=True):
        drawn = sum(piece.bounding_box()["width"] for piece in bar.locator(".piece:not(.off)").all())
        share = sum(volume[name] * count for name, count in run["elements"].items()) / 5.6
        assert drawn / bar.bounding_box()["width"] == pytest.approx(share, abs=0.01)
    for heading in ("Stock to buy or fetch", "Ordered and made", "Cost and bound over time"):
        expect(page.get_by_role("heading", name=heading)).to_be_visible()


def test_ids_stay_text(page, server):
    submit(server, awkward(), wait=60)
    page.goto(server.url)
    page.get_by_role("link", name="<i>=job</i>").first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Cutting plan: <i>=job</i>")
    assert set(page.locator(".run td:nth-child(2)").all_text_contents()) == set(AWKWARD_IDS)


def test_the_report_refreshes_until_the_job_ends(page, server):
    job = submit(server, endless())
    open_report(page, server, job)
    expect(page.get_by_text("its best plan so far")).to_be_visible(timeout=60_000)
    server.http.post(f"/v1/jobs/{job['id']}/cancel")
    expect(page.locator(".status")).to_have_text("cancelled", timeout=60_000)
    expect(page.locator("meta[http-equiv=refresh]")).to_have_count(0)


def test_a_job_with_no_plan_is_explained(page, server):
    request = request_of({"leg": 9}, [({"leg": 2}, 1, 0, {"stock": "oak"})], {"oak": 4})
    open_report(page, server, submit(server, request, wait=60))
    for words in ("No plan can meet this order", "Stock 'oak' runs out at 4 sheets", "Best partial plan"):
        expect(page.get_by_text(words)).to_be_visible()


def test_the_index_links_to_swagger(page, server):
    page.goto(server.url)
    page.get_by_role("link", name="Swagger UI").first.click()
    expect(page.locator("#operations-jobs-submit_job")).to_be_visible()
