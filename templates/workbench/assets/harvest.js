// Fetching a journal by its ISSN, or what has changed since, with its progress. It goes on if the screen is left.
import { refreshWithReport } from "./import-report.js";
import { all, complain, inTurn, on, one, post, request, say } from "./page.js";

const [form, panel] = [one("#harvest"), one("#harvest-progress")];
const POLL = 400; // milliseconds

function setRunning(running) {
  panel.hidden = !running;
  one("#harvest-outcome").hidden = running;
  one("button", form).disabled = running;
}

function show({ stage, done, total }) {
  const [name, count, bar] = all("b, span, progress", panel);
  if (name.textContent !== stage) name.textContent = stage;
  count.textContent = total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")}` : "";
  if (total && done) bar.value = done / total;
  else bar.removeAttribute("value");
}

async function follow(harvest) {
  const latest = async () => (await (await request("/harvest")).json()).result;
  setRunning(true);
  try {
    for (harvest ??= await latest(); harvest?.state === "running"; harvest = await latest()) {
      show(harvest);
      await new Promise((resolve) => setTimeout(resolve, POLL));
    }
    const isDone = harvest?.state === "done";
    await inTurn(() => refreshWithReport(isDone ? (harvest.number ?? 0) : undefined));
    if (isDone) form.elements.issn.value = "";
  } catch (error) {
    complain(error);
  }
  setRunning(false);
}

function begin(fields) {
  inTurn(async () => {
    if (!panel.hidden) return; // the second click of two
    say("");
    follow(await post("/harvest", fields));
  });
}

if (form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    begin(new FormData(form));
  });
  on("click", "#harvest-again", () => begin({ references: form.elements.references.checked }));
  one("button", panel).addEventListener("click", () => request("/harvest", { method: "DELETE" }).catch(complain));
  if (panel.dataset.state === "running") follow();
}
