// Finding a record's double to join it with, and parting a record.
import { explained, inTurn, on, one, request, say } from "./page.js";
import { element, recordLink, tell } from "./record-form.js";

const MOST = 6;

async function found(q, ranked) {
  const query = new URLSearchParams({ q, ranked, limit: MOST + 1, format: "json" });
  const { result, warnings } = await (await request(`/lookup?${query}`)).json();
  const others = result.items.filter(({ record }) => record.id !== one("#record-form").dataset.record);
  return { items: others.slice(0, MOST), warnings };
}

function double({ record }) {
  const row = one("#joining template").content.cloneNode(true);
  const names = record.authors.slice(0, 3).map(({ family, given }) => [given, family].filter(Boolean).join(" "));
  const place = [record.venue, record.year, record.volume && `vol. ${record.volume}`, record.pages && `p. ${record.pages}`];
  one("a", row).replaceWith(recordLink(record, record.title));
  one("small", row).textContent = [names.join(", "), place.filter(Boolean).join(", ")].filter(Boolean).join(". ");
  one("[name=other]", row).value = record.id;
  one("button", row).ariaLabel = `Join with ${record.title}`;
  return row;
}

on("submit", "#find-double", (form, event) => {
  event.preventDefault();
  const words = form.elements.q.value.trim();
  inTurn(async () => {
    let { items, warnings } = await found(words || form.dataset.title, !words);
    if (words && !items.length) ({ items, warnings } = await found(words, true));
    const notes = [...(items.length ? [] : ["No other record has those words."]), ...warnings.map(explained)];
    one("#doubles").replaceChildren(...items.map(double), ...notes.map((textContent) => element("p", { textContent })));
  });
});

addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("action") !== "/part" || (one(":checked", form) && one("[name=source]:not(:checked)", form))) return;
  event.preventDefault();
  say("Tick those that are another item, and leave at least one unticked.", true);
}, { capture: true });

document.addEventListener("acted", ({ detail: { route, result } }) => {
  if (route !== "/part") return tell();
  const { record } = result.records[1];
  tell([recordLink(record, record.title), " is now a record of its own."]);
});
