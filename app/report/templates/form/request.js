// From the fields to the import's upload and query, and to the job.
const EDGES = ["left", "right", "bottom", "top"];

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

// The list, and what says how to read it. Null while there is no list.
function listUpload() {
  const upload = new FormData();
  const query = new URLSearchParams();
  // The byte-order mark tells that pasted text is Unicode, whatever the encoding of a stock list.
  if (chosen("file")) upload.append("file", chosen("file"));
  else if (typed("parts")) upload.append("file", new Blob(["\ufeff", byId("parts").value]), "parts.csv");
  else return null;
  if (chosen("stocks") && !byId("stocks").disabled) upload.append("stocks", chosen("stocks"));
  for (const size of typed("stock").split(/;|,\s/)) if (size.trim()) query.append("stock", size.trim());
  for (const name of ["unit", "rotate", "decimal", "encoding", "sheet", "header_row"]) {
    // What was left alone is not sent, so that the service warns where its default is doubtful.
    if (typed(name) && typed(name) !== defaults[name]) query.set(name, typed(name));
  }
  return { upload, query };
}

function stagesIn(faults) {
  const text = typed("stages").toLowerCase();
  if (!text || text === "any") return text || undefined;
  if (/^\d+$/.test(text) && text >= 2) return Number(text);
  return void faults.push({ pointer: "stages", detail: "Give a whole number from 2, or any." });
}

function machineIn(faults) {
  const machine = { stages: stagesIn(faults), first_cut: typed("first_cut") || undefined };
  for (const name of ["kerf", "edge_trim", "min_offcut", "min_offcut_length"]) machine[name] = numberIn(name, faults);
  for (const name of ["max_pieces", "max_kinds"]) machine[name] = numberIn(name, faults, true);
  if (EDGES.some((edge) => typed(`trim_${edge}`))) {
    const around = machine.edge_trim ?? 0;
    machine.edge_trim = Object.fromEntries(EDGES.map((edge) => [edge, numberIn(`trim_${edge}`, faults) ?? around]));
  }
  return machine;
}

// A field that is empty is left out, so that it does not replace what a saw file says.
const given = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

function readForm() {
  const faults = [];
  const { upload, query } = listUpload() ?? { query: new URLSearchParams() };
  if (!upload) faults.push({ pointer: "parts", detail: "Paste a parts list, or choose a file." });
  if (/\d{3},\d{4}/.test(typed("stock"))) faults.push({ pointer: "stock", detail: "Put ; between the sizes." });
  for (const name of ["stacking_cost", "offcut_value", "min_used"]) {
    const number = numberIn(name, faults);
    if (number !== undefined) query.set(name, number);
  }
  const machine = given(machineIn(faults));
  const job = given({
    name: typed("name") || [...(chosen("file")?.name.replace(/\.\w+$/, "") ?? "")].slice(0, 200).join("") || undefined,
    max_stack_size: numberIn("max_stack_size", faults, true),
    time_limit: numberIn("time_limit", faults),
    prefer: typed("prefer") || undefined,
    priority: typed("priority") || undefined,
  });
  if (faults.length) throw new Refusal(faults);
  return { upload, query, machine, job };
}
