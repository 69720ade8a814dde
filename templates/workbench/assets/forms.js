// Forms that change the catalog are sent in place. Those that ask show that an answer is on its way.
import { inTurn, on, onKey, one, post, refresh, say } from "./page.js";

const DONE = {
  "/decide": (line) => `Recorded: ${line}`,
  "/watch": ({ profile }) => (profile ? `Saved the profile ${profile.name}.` : "Deleted the profile."),
  "/remove": ({ records }) => `The catalog now holds ${records.toLocaleString("en")} record${records === 1 ? "" : "s"}.`,
};

on("submit", "form[action]", (form, event) => {
  const route = form.getAttribute("action");
  if (!DONE[route]) return waiting();
  event.preventDefault();
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  const fields = new FormData(form);
  inTurn(async () => {
    say(DONE[route](await post(route, fields)));
    form.reset();
    if (route === "/remove") one("#import-report")?.replaceChildren();
    if (form.dataset.then) location.assign(form.dataset.then);
    else await refresh();
  });
});

// A select may choose which parameter a field stands for.
on("change", "select[data-names]", (select) => (document.getElementById(select.dataset.names).name = select.value));

function waiting() {
  document.body.classList.add("busy");
}
on("click", ":is(.masthead, .tabs) a", (_, event) => event.ctrlKey || event.metaKey || event.shiftKey || waiting());
addEventListener("pageshow", () => document.body.classList.remove("busy"));

onKey((key) => {
  if (key === "Escape") say("");
  const search = key === "/" && one("#search");
  if (search) search.select();
  return search;
});
