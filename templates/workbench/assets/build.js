// The preview, which follows the form, and the build with its progress.
import { complain, inTurn, one, post, refresh, request, say } from "./page.js";

const [order, preview, progress] = ["#order", "#preview", "#progress"].map((id) => one(id));
const POLL = 400; // milliseconds

let [setting, shown] = [false, null];

function previewAddress() {
  const query = new URLSearchParams([...new FormData(order), ...new FormData(one("form", preview))]);
  for (const name of ["parts", "max_pages"]) query.delete(name);
  return `/preview?${query}`;
}

/** One page is set at a time, and then the latest that was asked for meanwhile. */
async function showPage() {
  if (setting || shown === previewAddress()) return;
  const [sheet, image, note, page] = [".sheet", "img", ".sheet p", "[name=page]"].map((each) => one(each, preview));
  [setting, shown] = [true, previewAddress()];
  one("a", preview).href = `${shown}&format=pdf`;
  sheet.ariaBusy = "true";
  note.textContent = "Setting the page…";
  try {
    const response = await request(shown);
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(await response.blob());
    [image.hidden, note.textContent] = [false, ""];
    if (shown === previewAddress()) {
      page.value = response.headers.get("Permuterm-Page");
      shown = previewAddress();
    }
  } catch (error) {
    [image.hidden, note.textContent] = [true, error.message];
  }
  [sheet.ariaBusy, setting] = ["false", false];
  showPage();
}

function showProgress({ stage, done, total, seconds }) {
  const bar = one("progress", progress);
  if (one("#stage").textContent !== stage) one("#stage").textContent = stage;
  one("#clock").textContent = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  if (total && done) bar.value = done / total;
  else bar.removeAttribute("value");
}

async function follow() {
  const latest = async () => (await (await request("/build?format=json")).json()).result;
  const setRunning = (running) => {
    progress.hidden = !running;
    one("button", order)?.toggleAttribute("disabled", running);
  };
  setRunning(true);
  one("#outcome .notice")?.remove();
  try {
    let build;
    while ((build = await latest())?.state === "running") {
      showProgress(build);
      await new Promise((resolve) => setTimeout(resolve, POLL));
    }
    await refresh();
    if (build?.state === "done") {
      say("The edition is ready.");
      one(".published a")?.focus();
    }
  } catch (error) {
    complain(error);
  }
  setRunning(false);
}

if (order) {
  for (const form of [order, one("form", preview)]) form.addEventListener("change", showPage);
  one("form", preview).addEventListener("submit", (event) => event.preventDefault());
  order.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!one("button", order)) return;
    inTurn(async () => {
      const fields = [...new FormData(order)].filter(([, value]) => value);
      if (!fields.some(([name]) => name === "parts")) throw new Error("Choose at least one part.");
      say("");
      showProgress(await post("/build", fields));
      follow();
    });
  });
  one("#stop")?.addEventListener("click", () => request("/build", { method: "DELETE" }).catch(complain));
  if (progress.dataset.state === "running") follow();
  showPage();
}
