// What was typed: reading it, keeping it, and putting errors beside it.
const form = byId("order");
const typedFields = [...form.elements].filter((field) => field.name && field.type !== "file");
const USUAL_KERF = { mm: "4", cm: "0.4", m: "0.004", in: "1/8" };
const EXAMPLE = {
  parts: byId("example-parts").content.textContent,
  name: "Example kitchen", stock: "2800x2070", kerf: "4", edge_trim: "10",
  max_stack_size: "3", stacking_cost: "0.2", time_limit: "3",
};

const typed = (name) => (byId(name).disabled ? "" : byId(name).value.trim());
const announce = (name) => byId(name).dispatchEvent(new Event("input", { bubbles: true }));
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

function clearErrors() {
  for (const error of form.querySelectorAll(".error")) error.textContent = "";
  for (const field of form.elements) field.removeAttribute("aria-invalid");
}

// A pointer names a parameter, a field of the job, or a cell of one of the lists.
function fieldOf({ pointer }, status) {
  const name = pointer.replace(/^\/(machine\/)?/, "").replace(/^edge_trim\/.*\b(left|right|bottom|top)$/, "trim_$1");
  const list = chosen("file") ? "file" : "parts";
  if (name === "file" || name === "column") return list;
  if (form.elements.namedItem(name)?.name === name) return name;
  if (/^stock(s\b| list)/.test(pointer)) return chosen("stocks") ? "stocks" : list;
  if (/^\d+$/.test(pointer) || pointer.includes("/stocks")) return "stock";
  return status === 422 || status === 413 ? list : "submit";
}

function showErrors({ faults, status }) {
  const fields = faults.map((fault) => {
    const field = byId(fieldOf(fault, status));
    byId(`${field.id}-error`).append(inMenuWords(fault.detail) + "\n");
    if (field.name) field.setAttribute("aria-invalid", "true");
    if (byId("more").contains(field) || /\b(decimal|encoding|sheet|header_row)\b/.test(fault.detail)) byId("more").open = true;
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
  clearErrors();
  announce("parts");
  showExampleButton();
}

for (const name of ["file", "stocks"]) {
  byId(`${name}-remove`).addEventListener("click", () => {
    byId(name).value = "";
    announce(name);
    byId(name).focus();
  });
}
// Another file's header is in another row.
byId("file").addEventListener("input", () => { byId("header_row").value = ""; });

// A file that is dropped on the stock list's field is that, and anywhere else the parts list.
const bringsFile = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragover", (event) => {
  if (!bringsFile(event)) return;
  event.preventDefault();
  form.classList.add("awaits-drop");
});
document.addEventListener("dragleave", () => form.classList.remove("awaits-drop"));
document.addEventListener("drop", (event) => {
  form.classList.remove("awaits-drop");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const name = byId("stocks").parentElement.contains(event.target) ? "stocks" : "file";
  const files = new DataTransfer();
  files.items.add(event.dataTransfer.files[0]);
  byId(name).files = files.files;
  announce(name);
});
byId("unit").addEventListener("input", () => {
  if (typed("kerf") === USUAL_KERF[kept("typed")?.unit ?? "mm"]) byId("kerf").value = USUAL_KERF[typed("unit")];
});
byId("example").addEventListener("click", swapExample);
form.addEventListener("input", () => {
  keep("typed", snapshot());
  showFiles();
});
if (kept("typed")) fill(kept("typed"));
showFiles();
showExampleButton();
