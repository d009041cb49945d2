// From the button to the plan: import, submit, follow, stop.
const PROGRESS = {
  queued: "Waiting for a worker…",
  running: "Searching for a cheaper plan…",
  done: "Finished.",
  cancelled: "Stopped.",
  failed: "The job failed.",
};
let busy = false;
let jobId = null;
let wake = () => {};

function say(text) {
  if (byId("progress").textContent !== text) byId("progress").textContent = text;
}

async function submitJob() {
  say("Reading the list…");
  await previewIsCurrent();
  const { upload, query, machine, job } = readForm();
  const receipt = await (await call("POST", `v1/pools/import?${withChoices(query)}`, upload)).json();
  try {
    const { patterns, ptx, ...pool } = await (await call("GET", `v1/pools/${receipt.id}`)).json();
    const reading = { pool, warnings: receipt.warnings };
    showReading(reading);
    const sized = pool.elements.some((element) => element.length);
    const request = JSON.stringify({
      ...(receipt.job ?? { pool_id: receipt.id, demand_mode: "trim" }),
      ...job,
      machine: sized ? { ...receipt.job?.machine, ...machine } : undefined,
    });
    const { id } = await (await call("POST", "v1/jobs", request, { "Content-Type": "application/json" })).json();
    keep("job", { id, reading });
    return id;
  } finally {
    await call("DELETE", `v1/pools/${receipt.id}`).catch(() => {});  // the job has its own hold on it
  }
}

// Puts the job's report into this page, and returns the job's status.
async function showPlan(id) {
  const address = `v1/jobs/${id}/report`;
  const report = (await fetchPage(address)).querySelector("main");
  report.querySelector("[rel=home]").replaceWith(make("a", { href: "report" }, "Open to print"));
  for (const link of report.querySelectorAll("a")) link.href = new URL(link.getAttribute("href"), home + address);
  const focused = byId("plan").contains(document.activeElement) && document.activeElement.href;
  for (const note of report.querySelectorAll("p.note, .note li")) {
    if (note.textContent.includes("`")) note.textContent = inMenuWords(note.textContent);
  }
  // The report repeats the import's warnings as soon as the job has a result.
  for (const note of byId("reading").querySelectorAll(".note")) note.hidden = report.textContent.includes(note.textContent);
  byId("plan").replaceChildren(report);
  [...report.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
  return report.dataset.status;
}

// Events only say when to look again, so a proxy that holds them back slows the page but does not stop it.
async function follow(id) {
  const events = new EventSource(`${home}v1/jobs/${id}/events`);
  events.onmessage = () => wake();
  jobId = id;
  byId("stop").hidden = false;
  try {
    for (;;) {
      const began = performance.now();
      const news = new Promise((resolve) => { wake = resolve; });
      try {
        const status = await showPlan(id);
        say(PROGRESS[status]);
        if (status !== "queued" && status !== "running") return;
      } catch (error) {
        if (error.status === 404) keep("job", null);
        if (error.status >= 400 && error.status < 500) throw error;
        say("The service does not answer. Trying again…");
      }
      await pause(0.3 + (2 * (performance.now() - began)) / 1000);  // a large plan is drawn less often
      await Promise.race([news, pause(3)]);
    }
  } finally {
    events.close();
    if (document.activeElement === byId("stop")) byId("submit").focus({ preventScroll: true });
    byId("stop").hidden = true;
  }
}

async function work(task) {
  if (busy) return;
  busy = true;
  byId("submit").setAttribute("aria-disabled", "true");  // a disabled button would lose the focus
  try {
    await task();
  } catch (error) {
    say("");
    showErrors(error instanceof Refusal ? error : new Refusal([{ pointer: "", detail: String(error) }]));
  } finally {
    busy = false;
    byId("submit").removeAttribute("aria-disabled");
    refreshJobs();
  }
}

async function refreshJobs() {
  const fresh = (await fetchPage(location.search).catch(() => null))?.getElementById("jobs");
  if (fresh && !byId("jobs").contains(document.activeElement)) byId("jobs").replaceWith(fresh);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  work(async () => {
    clearErrors();
    keep("job", null);
    byId("reading").hidden = true;
    byId("plan").replaceChildren();  // or an old plan might be taken for that of the new list
    const id = await submitJob();
    form.querySelector(".actions").scrollIntoView({ block: "start" });
    await follow(id);
  });
});
byId("stop").addEventListener("click", () => {
  clearErrors();
  call("POST", `v1/jobs/${jobId}/cancel`).then(() => wake(), showErrors);
});
setInterval(() => {
  if (!document.hidden && byId("jobs").querySelector(".queued, .running")) refreshJobs();
}, 2000);

// The page's links are relative, and need the slash after a prefix.
if (!location.pathname.endsWith("/")) history.replaceState(null, "", home + location.search + location.hash);
if (kept("job")) {
  showReading(kept("job").reading);
  work(() => follow(kept("job").id));
}
