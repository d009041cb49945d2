// How the list was read, so that a misreading is seen before anything is cut.
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Each column is its heading, what it shows of a row, and whether that is a number. Empty ones are left out.
function table(label, rows, columns) {
  const shown = columns.filter(([, value]) => rows.some((row) => value(row) != null));
  const line = (tag, text) => make("tr", {}, ...shown.map(
    (column) => make(tag, { className: column[2] ? "n" : "" }, String(text(column) ?? ""))));
  const body = make("tbody", {});
  for (const row of rows) body.append(line("td", ([, value]) => value(row)));
  const head = make("thead", {}, line("th", ([heading]) => heading));
  return make("div", { className: "list", tabIndex: 0, role: "group", ariaLabel: label }, make("table", {}, head, body));
}

function showReading({ pool, warnings }) {
  const unit = pool.unit ? ` (${pool.unit})` : "";
  const shared = [
    [`Length${unit}`, (row) => row.length, true],
    [`Width${unit}`, (row) => row.width, true],
    ["Material", (row) => row.material],
  ];
  const pieces = pool.elements.reduce((sum, element) => sum + element.demand, 0);
  const patterns = pool.pattern_count ? `, ${counted(pool.pattern_count, "pattern")}` : "";
  byId("reading").replaceChildren(
    make("h2", {}, `How the list was read: ${counted(pool.elements.length, "part")}, ${counted(pieces, "piece")}${patterns}`),
    ...warnings.map((warning) => make("p", { className: "note" }, inMenuWords(warning))),
    table("Parts as read", pool.elements, [
      ["Part", (part) => part.id],
      ["Quantity", (part) => part.demand, true],
      ...shared,
      ["Grain", (part) => (part.width == null ? null : part.rotate === false ? "along the length" : "may turn")],
    ]),
    pool.stocks.length ? table("Stock as read", pool.stocks, [
      ["Stock", (stock) => stock.id],
      ["Available", (stock) => stock.available ?? "unlimited", true],
      ...shared,
      ["Price", (stock) => stock.production_cost, true],
      ["Setup cost", (stock) => stock.stacking_cost, true],
    ]) : "",
  );
  byId("reading").hidden = false;
}
