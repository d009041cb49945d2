// The list's first rows, with a menu of meanings over each column. Choices are kept for the same headers.
const MEANINGS = {
  name: "Name", quantity: "Quantity", length: "Length", width: "Width", thickness: "Thickness",
  size: "Length x width", material: "Material", grain: "Grain", rotate: "May turn", no_rotate: "Must not turn",
  number: "Part number", max_quantity: "Most pieces", type: "Type", enabled: "Switched on",
  disabled: "Switched off", unit: "Unit", ignore: "Label only",
};
const SAID_BY_A_SAW_FILE = [
  "stock", "stocks", "unit", "rotate", "kerf", "edge_trim", ...EDGES.map((edge) => `trim_${edge}`), "stages",
  "first_cut", "max_stack_size", "min_used", "header_row", "decimal", "sheet",
];
const READ_BY_THE_PREVIEW = ["parts", "file", "stocks", "unit", "rotate", "decimal", "encoding", "sheet", "header_row"];

let choices = {};  // meanings, by the column's letter
let choicesKey = null;
let previewing = Promise.resolve();
let previewTimer = null;
let previewsAsked = 0;

// Columns with no header say nothing of the next list, so their choices last only as long as the page.
const keyOf = ({ columns }) => (columns.some((column) => column.header)
  ? `${home}columns ${JSON.stringify(columns.map((column) => column.header).join("\n").trimEnd().toLowerCase())}`
  : columns.length);

function remembered(key) {
  try { return (typeof key === "string" && JSON.parse(localStorage.getItem(key))) || {}; } catch { return {}; }
}

function choose(changed) {
  choices = changed;
  try {
    if (!Object.keys(choices).length) localStorage.removeItem(choicesKey);
    else if (typeof choicesKey === "string") localStorage.setItem(choicesKey, JSON.stringify(choices));
  } catch { /* they still hold for this page */ }
  previewNow();
}

function chooseMeaning(letter, meaning) {
  const mayRepeat = meaning === "material" || meaning === "ignore";
  const others = Object.entries(choices).filter(([, other]) => mayRepeat || other !== meaning);
  choose({ ...Object.fromEntries(others), [letter]: meaning });
}

function withChoices(query) {
  const all = new URLSearchParams(query);
  for (const [letter, meaning] of Object.entries(choices)) all.append("column", `${meaning}:${letter}`);
  return all;
}

// The service speaks of its options, which are menus and fields here.
const inMenuWords = (text) => text
  .replace(/(?:the option )?`column=(\w+):([A-Z]+)`/g, (_, meaning, letter) => `“${MEANINGS[meaning]}” over column ${letter}`)
  .replace(/the option `column`/g, "the menus over the columns")
  .replace(/the option `header_row(?:=(\d+))?`/g, (_, row) => `“Header row”${row ? ` ${row}` : ""} under More options`);

function menuOver({ letter, header, meaning }) {
  const shown = choices[letter] ?? meaning ?? "";
  const options = Object.entries(shown ? MEANINGS : { "": "Not read", ...MEANINGS });
  const menu = make("select", { id: `column-${letter}`, ariaLabel: `Column ${letter} ${header}`.trim() },
    ...options.map(([value, words]) => make("option", { value, selected: value === shown }, words)));
  menu.addEventListener("change", () => menu.value && chooseMeaning(letter, menu.value));
  return menu;
}

function firstRows({ columns, rows, header_row: headerRow }) {
  const line = (tag, label, content) => make("tr", {}, make(tag, { className: "unread" }, String(label)),
    ...columns.map((column, at) => make(tag, { className: column.meaning ? "" : "unread" }, content(column, at))));
  const head = make("thead", {},
    line("td", "", menuOver),
    line("th", headerRow || "", ({ letter, header }) => (header ? `${letter}: ${header}` : letter)));
  const body = make("tbody", {}, ...rows.map((row) => line("td", row.number, (_, at) => row.cells[at])));
  return make("div", { className: "list" }, make("table", {}, head, body));
}

function previewContent(preview) {
  const note = (text, className = "note") => make("p", { className }, inMenuWords(text));
  const errors = preview.errors.slice(0, 3).map(({ detail }) => note(detail, "note bad"));
  if (preview.kind === "ptx") {
    return [note("This is a saw file. It has its own stock, kerf, trims and stack height, so those fields are not used.")];
  }
  if (!preview.columns.length) return errors;
  const forget = make("button", { type: "button", id: "forget", onclick: () => choose({}) }, "Forget my choices");
  return [
    make("h3", {}, "What the columns hold"),
    firstRows(preview),
    ...errors,
    ...preview.warnings.filter((text) => text.includes("`column=")).map((text) => note(text)),
    Object.keys(choices).length ? forget : "",
  ];
}

function showPreview(preview) {
  const section = byId("preview");
  const focused = section.contains(document.activeElement) && document.activeElement.id;
  const scrolled = section.querySelector(".list")?.scrollLeft;
  section.replaceChildren(...(preview ? previewContent(preview) : []));
  section.hidden = !section.children.length;
  section.querySelector(".list")?.scrollTo(scrolled, 0);
  if (focused) (byId(focused) ?? section.querySelector("select"))?.focus({ preventScroll: true });
  for (const name of SAID_BY_A_SAW_FILE) byId(name).disabled = preview?.kind === "ptx";
}

// It is asked without choices first, as only the headers tell which choices are this list's.
async function fetchPreview(isLatest) {
  const list = listUpload();
  if (!list) return null;
  const ask = async (query) => (await call("POST", `v1/pools/preview?${query}`, list.upload)).json();
  const bare = await ask(list.query);
  if (isLatest() && keyOf(bare) !== choicesKey) {
    choicesKey = keyOf(bare);
    choices = remembered(choicesKey);
  }
  return Object.keys(choices).length ? ask(withChoices(list.query)) : bare;
}

function previewNow() {
  const number = ++previewsAsked;
  const isLatest = () => number === previewsAsked;
  clearTimeout(previewTimer);
  previewTimer = null;
  previewing = fetchPreview(isLatest).then(
    (preview) => { if (isLatest()) showPreview(preview); },
    (refusal) => {
      if (isLatest()) showPreview(null);
      return refusal;
    });
}

// A list must not be planned with the choices of another, or without its own.
async function previewIsCurrent() {
  if (previewTimer || await previewing) previewNow();
  for (let awaited = null; awaited !== previewing;) {
    awaited = previewing;
    const refusal = await awaited;
    if (refusal && awaited === previewing) throw refusal;
  }
}

form.addEventListener("input", ({ target }) => {
  if (!READ_BY_THE_PREVIEW.includes(target.name)) return;
  clearTimeout(previewTimer);
  previewTimer = setTimeout(previewNow, target.type === "file" ? 0 : 400);
});
previewNow();
