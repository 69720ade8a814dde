// The form of a record. Only the fields that the editor has changed are sent, so the others still follow imports.
import { all, inTurn, on, one, post, refresh, say } from "./page.js";

const form = () => one("#record-form");
const SHOWN = 120; // characters of a value

const asLoaded = (control) => control.defaultValue ?? one("option[selected]", control)?.value ?? "";
const changed = () => all("[name]", form()).filter((control) => control.value.trim() !== asLoaded(control).trim());

export const element = (name, properties) => Object.assign(document.createElement(name), properties);

export const recordLink = ({ id }, textContent) =>
  element("a", { href: `/edit?${new URLSearchParams({ record: id })}`, textContent });

/** Say above the form what has just been done. Each of `lines` is a list of texts and elements. */
export function tell(...lines) {
  const notice = element("div", { className: "notice" });
  for (const line of lines) notice.appendChild(element("p")).append(...line);
  one("#record-outcome").replaceChildren(...(lines.length ? [notice] : []));
  notice.scrollIntoView({ block: "nearest" });
}

/** What a control has that `other` lacks: of a list, only those items. */
function quoted(control, other) {
  const lines = (each) => (each.options ? one("option[selected]", each)?.text : each.defaultValue)?.split("\n").filter(Boolean) ?? [];
  const text = lines(control).filter((line) => !lines(other).includes(line)).join("; ");
  return text && `“${text.length > SHOWN ? `${text.slice(0, SHOWN)}…` : text}”`;
}

function difference(old) {
  const now = form().elements[old.name];
  const [before, after] = [quoted(old, now), quoted(now, old)];
  const name = now.labels[0].textContent;
  if (before && after) return `${name}: ${before} is now ${after}.`;
  if (before || after) return `${name}: ${after ? `added ${after}` : `took out ${before}`}.`;
  return `${name}: ${asLoaded(now) === asLoaded(old) ? "what you typed reads as it did before" : "the order has changed"}.`;
}

async function correct(controls, fields) {
  await post("/edit", [["record", form().dataset.record], ...fields]);
  const [wasOpen, focused] = [one("#more-fields").open, document.activeElement.id];
  await refresh();
  one("#more-fields").open = wasOpen;
  (document.getElementById(focused) ?? one("button", form())).focus({ preventScroll: true });
  say("The corrections are saved.");
  tell(...controls.map((control) => [difference(control)]));
}

async function enter(_, fields) {
  const { added, details } = await post("/new", fields);
  const link = recordLink(details.record, details.record.title);
  form().reset();
  form().elements.title.focus();
  say(added ? "The record is added." : "No record was added.");
  tell(added ? ["Added ", link, "."] : ["The catalog had this item already, and what you typed was merged into ", link, "."]);
}

let savedAt = 0; // so that the second click of two says nothing

on("submit", "#record-form", (_, event) => {
  event.preventDefault();
  inTurn(async () => {
    const controls = changed();
    if (!controls.length) return event.timeStamp > savedAt && say("Nothing has been changed.");
    const fields = controls.map(({ name, value }) => ["change", `${name}=${value}`]);
    await (form().dataset.record ? correct : enter)(controls, fields);
    savedAt = performance.now();
  });
});

// A title is one line, however long.
on("keydown", "#field-title", (title, event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  title.form.requestSubmit();
});

// The other buttons show the record again, and so would lose what has been typed.
addEventListener("submit", (event) => {
  if (!event.target.matches(".action") || !changed().length) return;
  event.preventDefault();
  say("First save or discard what you have typed.", true);
}, { capture: true });

addEventListener("beforeunload", (event) => changed().length && event.preventDefault());

// Back to the very page of the proof.
on("click", "#to-proof", (link) => document.referrer.startsWith(link.href) && (link.href = document.referrer));
