// The panel for the entry that was clicked: its terms or people, its records, and the decisions on them.
import { all, on, one } from "./page.js";

const panel = one("#entry");
const SEPARATORS = /->|→|\||\s#/; // of the parts of a decision

let [entry, chosen] = [null, null];

const make = (name, properties) => Object.assign(document.createElement(name), properties);
const namesOf = ({ terms, people, heading }) => (terms.length ? terms : people.length ? people : [{ printed: heading, name: heading }]);
const withPeriod = (route, fields) => `${route}?${new URLSearchParams({ ...fields, period: one("[name=period]").defaultValue })}`;

/** Of the page that has a heading, in the index of the entry that was clicked. */
export const addressOf = (heading) => withPeriod("/proof", { part: entry.part, q: heading });

export function openEntry(clicked) {
  entry = clicked;
  // A click on a co-term is meant for it, and not for the heading that it stands under.
  const first = !entry.is_heading && entry.items.length && entry.terms.length > 1 ? 1 : 0;
  const choices = namesOf(entry).map(({ printed }, n) => {
    const label = make("label");
    label.append(make("input", { type: "radio", name: "name", className: "unseen", value: n, checked: n === first }), make("span", { textContent: printed }));
    return label;
  });
  one("#entry-names div").replaceChildren(...choices);
  for (const action of all(".action", panel)) action.open = false;
  choose(first);
  panel.hidden = false;
  panel.parentElement.scrollTop = 0;
  panel.focus({ preventScroll: true });
}

export const closeEntry = () => (panel.hidden = true);

function choose(number) {
  chosen = namesOf(entry)[number];
  for (const form of all("form", panel)) form.reset();
  one("#entry-items").replaceChildren(...entry.items.map(itemRow));
  for (const field of all("[list^=names-]", panel)) field.setAttribute("list", `names-${entry.part}`);
  one("#referred")?.replaceChildren(...entry.refers_to.map(({ printed, name }) => new Option(printed, name)));
  one("#joined")?.replaceChildren(...entry.joined.map((name) => new Option(name)));
  one("#phrases")?.replaceChildren(...phrases().map((phrase) => new Option(phrase)));
  one("#entry-place").href = addressOf(chosen.printed);
  one("#entry-works").href = withPeriod("/cited", { q: entry.heading });
  fill(panel, { printed: chosen.printed, text: entry.text, count: recordCount() });
  const has = {
    text: entry.text !== chosen.printed,
    several: namesOf(entry).length > 1,
    elsewhere: chosen.printed !== entry.heading,
    term: entry.terms.length && chosen.name,
    inverted: entry.inverted_at && number === 0,
    pointer: !chosen.name,
    refers: entry.refers_to.length && number === 0,
    bare: !entry.items.length && ["source", "corporate", "issues", "reviewed"].includes(entry.part),
    periodical: entry.part === "periodicals",
    unlisted: !entry.terms.length && entry.part !== "citation",
    phrase: /^[^,]+[ -][^,]+$/.test(chosen.name ?? ""),
    under: entry.part === "subject" && number > 0 && entry.items.length,
    person: entry.people.length,
    joined: entry.joined.length,
    cited: entry.part === "citation" && !/\d/.test(entry.heading),
    items: entry.items.length,
  };
  for (const each of all("[data-if]", panel)) each.hidden = !each.dataset.if.split(" ").every((need) => !need || has[need]);
}

function recordCount() {
  const { items, item_count: count } = entry;
  return count > items.length ? `The first ${items.length} of ${count} records` : `${count} record${count === 1 ? "" : "s"}`;
}

function fill(root, values) {
  for (const each of all("[data-fill]", root).filter(({ dataset }) => dataset.fill in values)) {
    each[each.matches("input") ? "value" : "textContent"] = values[each.dataset.fill];
  }
}

function itemRow(item) {
  const row = one("#entry-item").content.firstElementChild.cloneNode(true);
  row.dataset.record = item.record;
  for (const link of all("[data-opens]", row)) link.href = link.dataset.opens + encodeURIComponent(item.record);
  fill(row, item);
  return row;
}

/** The chosen term with the word before it and with the word after it, in each of the entry's titles. */
function phrases() {
  const words = (text) => text.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}'’]*|[^\s\-]/gu) ?? [];
  const term = words((chosen.name ?? "").toLowerCase());
  const found = entry.items.flatMap(({ title }) => {
    const own = words(title);
    const start = own.findIndex((_, at) => term.every((word, n) => own[at + n]?.toLowerCase() === word));
    return [start - 1, start].filter((from) => start >= 0 && from >= 0).map((from) => own.slice(from, from + term.length + 1));
  });
  const whole = found.filter((phrase) => phrase.length > term.length && phrase.every((word) => /[\p{L}\p{N}]/u.test(word)));
  return [...new Set(whole.map((phrase) => phrase.join(" ").toLowerCase()))];
}

/** The fields of the decision that a form of the panel states, and the heading that was typed in it. */
export function decisionOf(form) {
  const { decides, subject } = one("[data-decides]", form).dataset;
  const text = form.elements.text?.value.trim() ?? "";
  if (form.elements.text && !/[\p{L}\p{N}]/u.test(text)) throw new Error("Type a word or a name.");
  if (SEPARATORS.test(` ${text}`)) throw new Error(`A heading cannot hold “${` ${text}`.match(SEPARATORS)[0].trim()}” there.`);
  const listed = all(`#names-${entry.part} option`).find((option) => option.value.toLowerCase() === text.toLowerCase());
  const values = {
    ...chosen,
    heading: namesOf(entry)[0].name ?? entry.heading,
    noun: entry.inverted_at,
    record: form.closest("[data-record]")?.dataset.record,
    text,
    named: listed?.dataset.name ?? text,
  };
  return { line: decides.replace(/\{(\w+)\}/g, (_, key) => values[key]), subject, text };
}

on("change", "#entry-names input", (radio) => choose(Number(radio.value)));

// An action's first field is ready for typing once the click has opened it.
on("click", "#entry .action > summary", (summary) => setTimeout(() => summary.parentElement.open && one("form:first-of-type input", summary.parentElement)?.select()));
