// The spectrogram, its table and the works of the chosen year, kept in step. The address's fragment holds the view.
import { afterRefresh, all, complain, on, one, screenAt } from "./page.js";
import { showPicks } from "./picking.js";

let view = new URLSearchParams(location.hash.slice(1));
const plot = () => one("#spectrum year-plot");
const chosen = () => Number(view.get("year"));

function range() {
  const [first, last] = (view.get("years") ?? "").split("-").map(Number);
  const [least, most] = plot().whole;
  const wanted = [Math.max(first, least), Math.min(last, most)];
  return wanted[0] <= wanted[1] ? wanted : plot().whole;
}

function show() {
  const [first, last] = range();
  history.replaceState(null, "", `${location.pathname}${location.search}${view.size ? `#${view}` : ""}`);
  plot().show([first, last], chosen());
  const { elements } = one("#zoom");
  [elements.first.value, elements.last.value] = [first, last];
  one("#zoom button").disabled = !view.has("years");
  for (const row of all("[data-year]")) {
    const year = Number(row.dataset.year);
    row.hidden = year < first || year > last;
    row.ariaCurrent = String(year === chosen());
  }
  for (const link of all("#saving a")) {
    const address = new URL(link.href);
    address.searchParams.set("years", `${first}-${last}`);
    link.href = address;
  }
}

function zoom(years) {
  if (years) view.set("years", years.join("-"));
  else view.delete("years");
  show();
}

/** Show the works of the chosen year, or with none those behind the peaks. */
async function showWorks() {
  const year = chosen();
  const address = new URL(location.href);
  if (year) {
    address.searchParams.set("years", year);
    address.searchParams.set("limit", 100);
  }
  const works = (await screenAt(address)).getElementById("roots");
  if (year !== chosen() || !works) return;
  if (year) delete works.dataset.live; // a refresh would put the peaks in its place for a moment
  one("#roots").replaceWith(works);
  showPicks();
}

function choose(year) {
  if (year) view.set("year", year);
  else view.delete("year");
  show();
  return showWorks().catch(complain);
}

function reveal() {
  const [row, list] = [one("[data-year][aria-current=true]"), one(".years")];
  if (row) list.scrollTop = row.offsetTop - list.clientHeight / 2;
}

function restore() {
  if (!plot()) return undefined;
  show();
  reveal();
  return chosen() || !one("#roots[data-live]") ? showWorks().catch(complain) : undefined;
}

// Other filters keep the view, even by way of a spectrum that is empty.
on("click", "[data-keeps-zoom]", (link) => (link.hash = location.hash));
one("#filters")?.addEventListener("submit", (event) => {
  event.preventDefault();
  const search = `?${new URLSearchParams(new FormData(event.target))}`;
  if (search === location.search) location.reload();
  else location.assign(`/rpys${search}${location.hash}`);
});

if (plot()) {
  on("zoom", "#spectrum", (_, event) => zoom(event.detail));
  on("choose", "#spectrum", (_, event) => choose(event.detail).then(reveal));
  on("click", "[data-year]", (row, event) => {
    event.preventDefault();
    choose(row.dataset.year);
  });
  on("change", "#zoom", ({ elements }) => zoom([elements.first.value, elements.last.value]));
  on("reset", "#zoom", (_, event) => {
    event.preventDefault();
    zoom();
  });
  on("click", "#to-peaks", (_, event) => {
    if (!chosen()) return; // the whole screen is of one year
    event.preventDefault();
    choose().then(() => plot().focus({ preventScroll: true }));
  });
  addEventListener("hashchange", () => {
    view = new URLSearchParams(location.hash.slice(1));
    restore();
  });
  afterRefresh(restore);
  restore();
}
