import pytest

PARTS = "name;length;width;qty;material\nTür;71,6;39,6;4;Eiche\n".encode()
STOCKS = b"length,width,count,price\n120,80,2,0\n"


def test_a_parts_list_and_a_stock_list_are_stored_as_one_pool(http):
    options = {"stock": ["280x207", "8'x4'"], "unit": "cm", "rotate": "false", "stacking_cost": "0.5"}
    receipt = http.post("/v1/pools/import", params=options, files={"stocks": STOCKS, "file": PARTS})
    pool = http.get(receipt.headers["Location"]).json()
    (door,) = pool["elements"]
    assert (pool["unit"], door["id"], door["length"], door["rotate"]) == ("cm", "Tür", 71.6, False)
    assert [(s["length"], s["available"], s["material"], s["stacking_cost"]) for s in pool["stocks"]] == [
        (120, 2, "Eiche", 0.5),
        (280, None, "Eiche", 0.5),
        (243.84, None, "Eiche", 0.5),
    ]


@pytest.mark.parametrize("body", [{"content": PARTS}, {"files": {"file": PARTS, "stocks": ("", b"")}}])
def test_the_receipt_holds_the_warnings(http, body):
    receipt = http.post("/v1/pools/import?stock=280x207&unit=cm", **body)
    assert receipt.status_code == 201
    assert "Grain is ignored" in receipt.json()["warnings"][0]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"file": PARTS}, "needs stock"),
        ({"file": PARTS, "other": STOCKS}, "named `stocks`"),
        ({"file": PARTS, "stocks": STOCKS, "third": b""}, "no other field"),
    ],
)
def test_a_wrong_form_is_a_422(http, files, cause):
    answer = http.post("/v1/pools/import", files=files)
    assert (answer.status_code, cause in answer.json()["detail"]) == (422, True)
