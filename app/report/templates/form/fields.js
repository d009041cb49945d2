// What was typed: reading it, keeping it, and putting errors beside it.
const form = byId("order");
const typedFields = [...form.elements].filter((field) => field.name && field.type !== "file");
const USUAL_KERF = { mm: "4", cm: "0.4", m: "0.004", in: "1/8" };
const EXAMPLE = {
  parts: byId("example-parts").content.textContent,
  name: "Example kitchen", stock: "2800x2070", kerf: "4", edge_trim: "10",
  max_stack_size: "3", stacking_cost: "0.2", time_limit: "3",
};

const typed = (name) => byId(name).value.trim();
const chosen = (name) => byId(name).files[0];
const snapshot = () => Object.fromEntries(typedFields.map((field) => [field.name, field.value]));
const defaults = Object.fromEntries(typedFields.map((field) => [field.name, field.defaultValue ?? field.options[0].value]));

function fill(values) {
  for (const field of typedFields) field.value = values[field.name] ?? defaults[field.name];
}

// For as long as the tab lives. A browser may forbid it, or have no room.
function keep(key, value) {
  try { sessionStorage.setItem(home + key, JSON.stringify(value)); } catch { /* the fields still hold it */ }
}

function kept(key) {
  try { return JSON.parse(sessionStorage.getItem(home + key)); } catch { return null; }
}

// Undefined for an empty field. Adds to `faults` when it holds no number.
function numberIn(name, faults, whole = false) {
  const text = typed(name);
  const refuse = (detail) => void faults.push({ pointer: name, detail });
  if (!text) return undefined;
  if (whole) return /^0*[1-9]\d*$/.test(text) ? Number(text) : refuse("Give a whole number, 1 or more.");
  const fraction = text.match(/^(?:(\d+)[ -])?(\d+)\/([1-9]\d*)$/);
  if (fraction) return Number((Number(fraction[1] ?? 0) + fraction[2] / fraction[3]).toFixed(6));
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    return refuse(`Write ${text.replace(",", "")} or ${text.replace(",", ".")}, whichever you mean.`);
  }
  if (/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)) return Number(text.replace(",", "."));
  return refuse("Give a number with no unit, such as 4, 3.2 or 1/8.");
}

function readForm() {
  const faults = [];
  const upload = new FormData();
  const query = new URLSearchParams();
  // The byte-order mark tells that pasted text is Unicode, whatever the encoding of a stock list.
  if (chosen("file")) upload.append("file", chosen("file"));
  else if (typed("parts")) upload.append("file", new Blob(["\ufeff", byId("parts").value]), "parts.csv");
  else faults.push({ pointer: "parts", detail: "Paste a parts list, or choose a file." });
  if (chosen("stocks")) upload.append("stocks", chosen("stocks"));
  for (const size of typed("stock").split(/;|,\s/)) if (size.trim()) query.append("stock", size.trim());
  if (/\d{3},\d{4}/.test(typed("stock"))) faults.push({ pointer: "stock", detail: "Put ; between the sizes." });
  for (const name of ["unit", "rotate", "decimal", "encoding", "sheet"]) {
    // What was left alone is not sent, so that the service warns where its default is doubtful.
    if (typed(name) !== defaults[name]) query.set(name, typed(name));
  }
  const setup = numberIn("stacking_cost", faults);
  if (setup !== undefined) query.set("stacking_cost", setup);
  const machine = { stages: Number(typed("stages")), first_cut: typed("first_cut") };
  for (const name of ["kerf", "edge_trim", "min_offcut"]) machine[name] = numberIn(name, faults);
  const job = {
    name: typed("name") || [...(chosen("file")?.name.replace(/\.\w+$/, "") ?? "")].slice(0, 200).join("") || undefined,
    demand_mode: "trim",
    max_stack_size: numberIn("max_stack_size", faults, true),
    time_limit: numberIn("time_limit", faults),
  };
  if (faults.length) throw new Refusal(faults);
  return { upload, query, machine, job };
}

function clearErrors() {
  for (const error of form.querySelectorAll(".error")) error.textContent = "";
  for (const field of form.elements) field.removeAttribute("aria-invalid");
}

// A pointer names a parameter, a field of the job, or a cell of one of the lists.
function fieldOf({ pointer }, status) {
  const name = pointer.replace(/^\/(machine\/)?/, "");
  const list = chosen("file") ? "file" : "parts";
  if (name === "file") return list;
  if (form.elements.namedItem(name)?.name === name) return name;
  if (/^stock(s\b| list)/.test(pointer)) return chosen("stocks") ? "stocks" : list;
  if (/^\d+$/.test(pointer) || pointer.includes("/stocks")) return "stock";
  return status === 422 || status === 413 ? list : "submit";
}

function showErrors({ faults, status }) {
  const fields = faults.map((fault) => {
    const field = byId(fieldOf(fault, status));
    byId(`${field.id}-error`).append(fault.detail + "\n");
    if (field.name) field.setAttribute("aria-invalid", "true");
    if (byId("more").contains(field) || /\b(decimal|encoding|sheet)\b/.test(fault.detail)) byId("more").open = true;
    return field;
  });
  fields[0].focus();
  const row = fields[0].id === "parts" && faults[0].pointer.match(/row (\d+)/);
  if (row) {
    const lines = fields[0].value.split("\n");
    const start = lines.slice(0, row[1] - 1).reduce((sum, line) => sum + line.length + 1, 0);
    fields[0].setSelectionRange(start, start + (lines[row[1] - 1] ?? "").length);
  }
}

function showFiles() {
  for (const name of ["file", "stocks"]) byId(`${name}-remove`).hidden = !chosen(name);
  byId("parts").disabled = Boolean(chosen("file"));
}

// The example takes the place of what was typed and chosen, and gives it back.
let beforeExample = kept("own") && { values: kept("own"), files: {} };

function showExampleButton() {
  byId("example").textContent = beforeExample ? "Back to my own list" : "Fill in an example";
}

function swapExample() {
  const own = { values: snapshot(), files: {} };
  const worthKeeping = chosen("file") || chosen("stocks") || typedFields.some(
    ({ name, value }) => value !== defaults[name] && value !== EXAMPLE[name]);
  for (const name of ["file", "stocks"]) {
    own.files[name] = chosen(name);
    const files = new DataTransfer();
    if (beforeExample?.files[name]) files.items.add(beforeExample.files[name]);
    byId(name).files = files.files;
  }
  fill(beforeExample?.values ?? EXAMPLE);
  beforeExample = !beforeExample && worthKeeping ? own : null;
  keep("own", beforeExample?.values ?? null);
  keep("typed", snapshot());
  clearErrors();
  showFiles();
  showExampleButton();
}

for (const name of ["file", "stocks"]) {
  byId(name).addEventListener("change", showFiles);
  byId(`${name}-remove`).addEventListener("click", () => {
    byId(name).value = "";
    showFiles();
    byId(name).focus();
  });
}
byId("unit").addEventListener("input", () => {
  if (typed("kerf") === USUAL_KERF[kept("typed")?.unit ?? "mm"]) byId("kerf").value = USUAL_KERF[typed("unit")];
});
byId("example").addEventListener("click", swapExample);
form.addEventListener("input", () => keep("typed", snapshot()));
if (kept("typed")) fill(kept("typed"));
showFiles();
showExampleButton();
