// Forms that change the catalog are sent in place. Those that ask show that an answer is on its way.
import { decide, noteUnchangedTitles } from "./deciding.js";
import { counted, inTurn, on, onKey, one, post, refresh, say } from "./page.js";

const SEND = {
  "/decide": async (fields) => noteUnchangedTitles((await decide(fields)).line),
  async "/watch"(fields) {
    const { profile } = await post("/watch", fields);
    say(profile ? `Saved the profile ${profile.name}.` : "Deleted the profile.");
    // The screen may be of one profile, which is now gone or is not the one that was saved.
    if (profile?.name !== new URLSearchParams(location.search).get("name")) history.replaceState(null, "", "/alerts");
  },
  async "/alerts"(fields) {
    const alerts = await post("/alerts", fields);
    say(`Marked ${counted(alerts.reduce((sum, { found }) => sum + found, 0), "item")} as seen.`);
  },
};

on("submit", "form[action]", (form, event) => {
  if (event.defaultPrevented) return;
  const route = form.getAttribute("action");
  const send = SEND[route] ?? (form.matches(".action") && ((fields) => post(route, fields)));
  if (!send) return waiting();
  event.preventDefault();
  const { confirm: question, done, then } = form.dataset;
  if (form.ariaBusy || (question && !confirm(question))) return;
  const fields = new FormData(form);
  form.ariaBusy = "true";
  inTurn(async () => {
    const result = await send(fields);
    form.reset();
    if (then) return location.assign(then);
    await refresh();
    if (done) say(done);
    document.dispatchEvent(new CustomEvent("acted", { detail: { route, result } }));
  }).then(() => (form.ariaBusy = null));
});

// By the second click of a double click, the button under the pointer may be that of the next row.
on("click", "form[method=post] button:not([type=button])", (_, event) => event.detail > 1 && event.preventDefault());

// A select may choose which parameter a field stands for.
on("change", "select[data-names]", (select) => (document.getElementById(select.dataset.names).name = select.value));

function waiting() {
  document.body.classList.add("busy");
}
on("click", ":is(.masthead, .tabs) a", (_, event) => event.ctrlKey || event.metaKey || event.shiftKey || waiting());
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted) return;
  document.body.classList.remove("busy");
  if (one("[data-live]")) inTurn(refresh); // the browser kept this screen as it was left
});

onKey((key) => {
  if (key === "Escape") {
    say("");
    one("#notices").replaceChildren();
  }
  const search = key === "/" && one("#search");
  if (search) search.select();
  return search;
});
