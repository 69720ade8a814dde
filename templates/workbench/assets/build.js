// The Build screen: asking before an edition is replaced, building, and following the progress.
import { period, startPreview } from "./page-preview.js";
import { all, complain, inTurn, on, one, post, refresh, request, say, screenAt } from "./page.js";
import { refusedSetting } from "./setting-fields.js";

const POLL = 400; // milliseconds

let isBuilding = false;

function showProgress({ stage, done, total, seconds }) {
  const bar = one("#progress progress");
  one("#progress").hidden = false;
  if (one("#stage").textContent !== stage) one("#stage").textContent = stage;
  one("#clock").textContent = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  if (total && done) bar.value = done / total;
  else bar.removeAttribute("value");
}

function showEdition(name) {
  const edition = all(".published").find((each) => each.dataset.name === name);
  const warnings = edition && one(".warnings", edition);
  if (warnings) warnings.open = true;
  say(warnings ? `The edition is ready, with ${one("summary", warnings).textContent}.` : "The edition is ready.");
  if (edition && !document.activeElement.matches("input")) one("a", edition)?.focus();
}

async function follow() {
  const latest = async () => (await (await request("/build?format=json")).json()).result;
  one("#outcome > .notice")?.remove();
  let build;
  while ((build = await latest())?.state === "running") {
    showProgress(build);
    await new Promise((resolve) => setTimeout(resolve, POLL));
  }
  await inTurn(refresh);
  if (build?.state === "done") showEdition(build.period ?? "all");
}

/** Whether the editor agrees to replace an edition. */
function agrees(dialog) {
  one("#replacing")?.remove();
  document.body.append(dialog);
  // The second half of a double click on Build must not answer the question.
  dialog.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "replace")));
}

async function build() {
  await inTurn(() => {}); // by then, any setting that was just typed is saved or refused
  const refused = refusedSetting();
  if (refused) {
    one("[name]", refused).focus();
    throw new Error(`Nothing was built: mend “${refused.dataset.label}” first.`);
  }
  const fields = { period: period() };
  const screen = await screenAt(`/build?${new URLSearchParams(fields)}`);
  if (one("#progress[data-state=running]", screen)) {
    say("A build is running already. This is its progress.");
    return follow();
  }
  const question = one("#replacing", screen);
  if (question && !(await agrees(question))) return say("Nothing was built, and the edition is as it was.");
  say("");
  showProgress(await post("/build", fields));
  await follow();
}

/** Do `work` unless a build is being begun or followed. The button is not disabled, so it keeps the focus. */
async function once(work) {
  if (isBuilding) return;
  isBuilding = true;
  one("#build")?.setAttribute("aria-disabled", "true");
  await work().catch(complain);
  one("#build")?.removeAttribute("aria-disabled");
  [isBuilding, one("#progress").hidden] = [false, true];
}

function buildAgain(link, event) {
  event.preventDefault();
  one("[name=period]").value = link.dataset.builds;
  one("[name=period]").dispatchEvent(new Event("change"));
  one("#build").focus();
  once(build);
}

if (one("#preview")) {
  on("click", "#build", () => once(build));
  on("click", "[data-builds]", buildAgain);
  on("click", "#stop", () => request("/build", { method: "DELETE" }).catch(complain));
  if (one("#progress").dataset.state === "running") once(follow);
  startPreview();
}
