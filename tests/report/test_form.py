"""The form in a real browser, behind API keys and a proxy's prefix, over plain HTTP."""

import io
import re

import pytest
import xlsxwriter
from playwright.sync_api import expect

from app.schemas import Machine
from benchmarks.harness import Server
from tests.intake.reading import WASTEFUL_PTX
from tests.report.proxy import HOME, OTHER_SITE, proxy_to

KEY = "a-key-for-the-form"
SOLVED = {"timeout": 60_000}
PARTS = "name,length,width,quantity\ndoor,716,396,4\nshelf,560,300,2\n"


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("form"), api_keys=KEY, threads=1) as server:
        server.http.auth = ("", KEY)
        yield server


@pytest.fixture
def proxy(locked):
    with proxy_to(locked.url) as running:
        yield running


@pytest.fixture
def context_options(proxy):
    return {"proxy": {"server": proxy.url}, "http_credentials": {"username": "me", "password": KEY}}


def fill(page, **fields):
    """The search is kept short unless a test says otherwise."""
    if page.url == "about:blank":
        page.goto(f"{HOME}/")
        fields = {"time_limit": "0.3"} | fields
    page.locator("#more").evaluate("more => more.open = true")
    for name, value in fields.items():
        field = page.locator(f"#{name}")
        field.select_option(value) if field.locator("option").count() else field.fill(value)


def choose(page, field, name, content):
    page.locator(field).set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})


def submit(page):
    """By a key, as the preview may move the button at any moment."""
    page.get_by_role("button", name="Make the plan").press("Enter")


def finished(page):
    expect(page.locator("#progress")).to_have_text("Finished.", **SOLVED)


def newest_job(server):
    return server.http.get(f"/v1/jobs/{server.http.get('/v1/jobs').json()['jobs'][0]['id']}").json()


def pools_left(proxy):
    return sum(
        {("POST", 201): 1, ("DELETE", 204): -1}.get((method, status), 0) for method, *_, status in proxy.seen
    )


def test_from_the_example_to_a_drawn_plan_by_keyboard_on_a_phone(page, proxy, locked):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(HOME)

    def press_enter_on(name):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == name:
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {name}")

    press_enter_on("Fill in an example")
    press_enter_on("Make the plan")
    finished(page)
    expect(page.locator("#reading h2")).to_have_text("How the list was read: 10 parts, 82 pieces")
    plan = newest_job(locked)["result"]["plan"]
    expect(page.locator("#plan svg.layout")).to_have_count(len(plan))
    expect(page.locator("#plan .part")).to_have_count(sum(len(run["layout"]) for run in plan))
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    with page.expect_download() as download:
        press_enter_on("Drawing (DXF)")
    assert b"PIECES" in download.value.path().read_bytes()
    press_enter_on("Open to print")
    expect(page).to_have_title("Cutting plan: Example kitchen")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert all(url.startswith(HOME) for url in requested)
    assert pools_left(proxy) == 0


def test_every_field_reaches_the_job(page, locked):
    fill(page, parts="name\tlength\twidth\tqty\n<img src=x>\t23 1/2\t11\t6\n", unit="in", rotate="false")
    expect(page.locator("#kerf")).to_have_value("1/8")
    fill(page, stock="24x12@5; 10x10@1", edge_trim="0,25", max_stack_size="4", stacking_cost="2")
    fill(page, name="<b>job</b>", stages="2", first_cut="width", min_offcut="3", min_offcut_length="5")
    fill(page, trim_left="0", max_pieces="7", max_kinds="2", prefer="cuts", priority="high")
    submit(page)
    finished(page)
    job = newest_job(locked)
    assert job["result"]["machine"] == {
        "kerf": 0.125,
        "edge_trim": {"left": 0, "right": 0.25, "bottom": 0.25, "top": 0.25},
        "stages": 2,
        "first_cut": "width",
        "max_pieces": 7,
        "max_kinds": 2,
        "min_offcut": 3,
        "min_offcut_length": 5,
    }
    assert (job["result"]["machine"].keys(), job["priority"]) == (Machine.model_fields.keys(), "high")
    assert (job["name"], job["demand_mode"], job["cost"]) == ("<b>job</b>", "trim", 6 * 5 + 2 * 2)
    read = page.locator("#reading tbody tr").first.locator("td")
    expect(read).to_have_text(["<img src=x>", "6", "23.5", "11", "along the length"])
    expect(page.locator("#plan h3 b")).to_have_text("Run 1: 6 sheets in 2 stacks of 3")
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("#jobs tbody tr").first).to_contain_text("<b>job</b>")


def test_the_rules_of_rolls_reach_the_stock(page):
    fill(page, parts="width,qty\n500,4", stock="2100", min_used="1900", offcut_value="0,5", stages="1")
    submit(page)
    expect(page.locator("#stages-error")).to_contain_text("from 2, or any")
    fill(page, stages="Any", prefer="offcuts")
    with (
        page.expect_response(re.compile(r"/pools/\w{20,}$")) as pool,
        page.expect_request("**/v1/jobs") as job,
    ):
        submit(page)
    assert {"min_used": 1900, "offcut_value": 0.5}.items() <= pool.value.json()["stocks"][0].items()
    request = job.value.post_data_json
    assert (request["machine"]["stages"], request["prefer"]) == ("any", "offcuts")
    finished(page)


def test_columns_are_chosen_over_the_first_rows_and_remembered_for_the_same_headers(page):
    hungarian = "Elem;Hossz;Szélesség;Darab;Lap\n<i>oldal;720;560;4;A1\npolc;764;530;6;A1\nhát;900;700;1;B2\n"
    menus, note = page.locator("#preview select"), page.locator("#preview .note")

    def meanings_are(*meanings):
        expect(menus).to_have_count(len(meanings))
        for menu, meaning in zip(menus.all(), meanings, strict=True):
            expect(menu).to_have_value(meaning)

    fill(page, parts=hungarian, stock="2800x2070")
    expect(page.locator("#preview tbody tr").first.locator("td")).to_have_text(
        ["2", "<i>oldal", "720", "560", "4", "A1"]
    )
    meanings_are("", "", "", "", "")
    expect(note).to_contain_text("the menus over the columns")
    for letter, meaning in zip("ABCD", ("name", "length", "width", "quantity"), strict=True):
        page.get_by_label(f"Column {letter}").select_option(meaning)
    expect(note).to_have_text(re.compile("Column E .*'A1', 'B2'.*“Material” over column E"))
    page.get_by_label("Column E Lap").select_option("material")
    expect(note).to_have_count(0)

    page.evaluate("sessionStorage.clear()")  # as on another day
    page.reload()
    fill(page, parts=PARTS, stock="2800x2070", time_limit="0.3")
    meanings_are("name", "length", "width", "quantity")
    expect(page.locator("#forget")).to_have_count(0)
    fill(page, parts=hungarian.replace("720", "1720"))
    submit(page)  # sooner than the preview
    finished(page)
    meanings_are("name", "length", "width", "quantity", "material")
    read = page.locator("#reading tbody tr").first.locator("td")
    expect(read).to_have_text(["<i>oldal", "4", "1720", "560", "A1", "may turn"])
    page.get_by_role("button", name="Forget my choices").click()
    meanings_are("", "", "", "", "")


def test_a_dropped_saw_file_keeps_its_own_saw_and_comes_back_cheaper(page, locked):
    fill(page, kerf="9", edge_trim="25", stock="6000", time_limit="5")
    files = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'today.txt')); return d }",
        WASTEFUL_PTX,
    )
    page.dispatch_event("#parts", "drop", {"dataTransfer": files})
    expect(page.locator("#kerf")).to_be_disabled()
    submit(page)
    finished(page)
    expect(page.locator("#plan .saving")).to_contain_text("below the planner's 40")
    machine = newest_job(locked)["result"]["machine"]
    assert (machine["kerf"], machine["edge_trim"]) == (3, 0)
    with page.expect_download() as download:
        page.get_by_role("link", name="Saw file (PTX)").click()
    assert download.value.path().read_bytes().startswith(b"HEADER")
    page.locator("#file-remove").click()
    expect(page.locator("#kerf")).to_be_enabled()


def test_a_workbook_that_needs_a_choice_and_a_stock_list(page):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, length in (("hall", 900), ("attic", 1100), ("cellar", 700)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["name", "length", "quantity"])
            sheet.write_row(1, 0, ["rail", length, 3])
    fill(page)
    choose(page, "#file", "house.xlsx", file.getvalue())
    choose(page, "#stocks", "rack.csv", b"length,count\nlong,1\n")
    submit(page)
    expect(page.locator("#sheet-error")).to_contain_text("attic", **SOLVED)  # a reader has to start
    expect(page.locator("#sheet")).to_be_focused()
    fill(page, sheet="attic")
    submit(page)
    expect(page.locator("#stocks-error")).to_contain_text("row 2")
    choose(page, "#stocks", "rack.csv", b"length,count\n4000,1\n")
    submit(page)
    finished(page)
    expect(page.locator("#plan h1")).to_have_text("Cutting plan: house")
    expect(page.locator("#plan .lengths .fence")).to_contain_text(["1100"])


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(page, proxy):
    broken = PARTS.replace("560", "wide")
    fill(page, parts=broken, kerf="thin", stacking_cost="1,250")
    submit(page)
    expect(page.locator("#kerf")).to_have_accessible_description(re.compile("Give a number"))
    expect(page.locator("#stacking_cost-error")).to_contain_text("1250 or 1.250")
    fill(page, kerf="3", stacking_cost="", stock="2800x2070")
    submit(page)
    expect(page.locator("#parts-error")).to_contain_text("row 3")
    expect(page.locator("[aria-invalid]")).to_have_id("parts")
    assert page.evaluate("parts.value.slice(parts.selectionStart, parts.selectionEnd)") == "shelf,wide,300,2"

    page.get_by_role("button", name="Fill in an example").click()
    page.reload()
    page.get_by_role("button", name="Back to my own list").click()
    expect(page.locator("#parts")).to_have_value(broken)
    expect(page.locator("#kerf")).to_have_value("3")

    fill(page, parts=PARTS, stock="large")
    submit(page)
    expect(page.locator("#stock-error")).to_contain_text("large")
    fill(page, stock="2800x2070", time_limit="999999")
    submit(page)
    expect(page.locator("#time_limit-error")).to_contain_text("time_limit")
    expect(page.locator("#reading .note")).to_contain_text(["grain"], ignore_case=True)
    assert pools_left(proxy) == 0


def test_a_search_outlives_a_reload_and_can_be_stopped(page, locked):
    rows = "".join(f"p{k},{311 + 37 * k},{907 - 19 * k},{3 + k % 7}\n" for k in range(40))
    fill(page, parts=f"name,length,width,quantity\n{rows}", stock="2800x2070")
    fill(page, stacking_cost="0.3", max_stack_size="4", time_limit="300")
    submit(page)
    expect(page.get_by_text("its best plan so far")).to_be_visible(**SOLVED)
    page.reload()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#progress")).to_have_text("Stopped.", **SOLVED)
    expect(page.locator("#reading h2")).to_contain_text("40 parts")
    expect(page.locator("#plan svg.layout").first).to_be_visible()
    assert newest_job(locked)["status"] == "cancelled"


def test_another_site_cannot_submit_with_the_saved_password(page, proxy):
    page.goto(f"{HOME}/")  # from here on the browser knows the password
    page.goto(OTHER_SITE)
    page.set_content(
        f"""<form method="post" enctype="multipart/form-data" action="{HOME}/v1/pools/import?stock=2800x2070">
        <textarea name="file">{PARTS}</textarea><button>Go</button></form>"""
    )
    with_header = """url => fetch(url, {
        method: "POST", credentials: "include", headers: {"X-Requested-With": "x"}})
        .then(() => "sent", () => "refused")"""
    assert page.evaluate(with_header, f"{HOME}/v1/jobs") == "refused"
    page.get_by_role("button").click()
    expect(page.get_by_text("another site may not write")).to_be_visible()
    posts = [(headers, status) for method, _, headers, status in proxy.seen if method == "POST"]
    ((headers, status),) = [post for post in posts if post[1] != 401]
    assert status == 403 and "Authorization" in headers and "Sec-Fetch-Site" not in headers


@pytest.mark.parametrize(
    ("headers", "admitted"),
    [
        ({}, True),
        ({"Origin": "http://saw:8000", "Host": "SAW:8000"}, True),
        ({"Origin": "http://saw", "Host": "saw:80"}, True),
        ({"Origin": "https://saw", "X-Forwarded-Host": "saw, inner"}, True),
        ({"Origin": "http://saw:81", "Forwarded": 'for=x;host="saw:81"'}, True),
        ({"Origin": "https://saw", "Sec-Fetch-Site": "same-origin"}, True),
        ({"Origin": "http://saw:8001", "Host": "saw:8000"}, False),
        ({"Origin": "http://saw.other", "Host": "saw"}, False),
        ({"Origin": "null"}, False),
        ({"Sec-Fetch-Site": "same-site", "X-Requested-With": "x"}, False),
    ],
)
def test_a_write_is_admitted_by_its_origin(locked, headers, admitted):
    assert locked.http.post("/v1/jobs/none/cancel", headers=headers).status_code == (404 if admitted else 403)
