// Picking works and variants in a table, and deciding on them. Picks last from one search to the next.
import { decide, undo } from "./deciding.js";
import { afterRefresh, all, inTurn, isBusy, on, onKey, one, refresh, say } from "./page.js";

const bar = one("#picking");
const picked = new Map(JSON.parse(sessionStorage.getItem("picked") ?? "[]")); // reference → "work" or "variant"
const opened = new Map(); // work → whether the editor has it open
let latest; // the box that last had the focus

const VERBS = {
  s: { verb: "same", can: () => picked.size > 1, needs: "Pick two or more works or variants that are the same." },
  d: { verb: "different", can: () => picked.size > 1, needs: "Pick two or more works or variants that differ." },
  e: {
    verb: "extract",
    can: () => picked.size > 0 && ![...picked.values()].includes("work"),
    needs: "Open a work under Cited works, and pick only the variants that are to leave it.",
  },
};

const boxes = () => all(".pick").filter((box) => box.offsetParent);

export function showPicks() {
  if (!bar) return;
  sessionStorage.setItem("picked", JSON.stringify([...picked]));
  for (const box of all(".pick")) box.checked = picked.get(box.value) === box.dataset.kind;
  for (const [key, { can }] of Object.entries(VERBS)) one(`[data-key=${key}]`, bar).ariaDisabled = String(!can());
  one("#picked").replaceChildren(...[...picked.keys()].map(listed));
}

function listed(reference) {
  const button = Object.assign(document.createElement("button"), { className: "link", textContent: "×" });
  button.ariaLabel = `Put back ${reference}`;
  button.onclick = () => picked.delete(reference) && showPicks();
  const item = document.createElement("li");
  item.append(button, reference);
  return item;
}

async function act(key) {
  if (key === "u") {
    if (!(await undo())) return;
  } else {
    const { verb, can, needs } = VERBS[key];
    if (!can()) return say(needs);
    const references = [...picked.keys()].map((reference) => ["reference", reference]);
    await decide([["line", verb], ["subject", "works"], ...references]);
    picked.clear();
  }
  const place = boxes().indexOf(latest);
  await refresh();
  const near = boxes().find((box) => box.value === latest?.value) ?? boxes()[place - 1] ?? boxes()[place];
  near?.focus({ preventScroll: true });
}

function move(step) {
  const shown = boxes();
  const row = document.activeElement.closest("tr");
  const place = shown.indexOf(row && one(".pick", row));
  shown[place < 0 ? 0 : place + step]?.focus();
}

function toggle(button) {
  opened.set(button.dataset.work, button.ariaExpanded !== "true");
  button.ariaExpanded = String(opened.get(button.dataset.work));
}

function press(key, event) {
  const onBox = event.target.matches(".pick");
  const opener = event.target.closest("tbody")?.querySelector(".open");
  if (key in VERBS || key === "u") event.repeat || isBusy() || inTurn(() => act(key));
  else if (key === "j" || (onBox && key === "ArrowDown")) move(1);
  else if (key === "k" || (onBox && key === "ArrowUp")) move(-1);
  else if (onBox && key === "x") event.target.click();
  else if (opener && (key === "o" || (onBox && key === "Enter"))) {
    toggle(opener);
    one(".pick", opener.closest("tr")).focus();
  } else if (key === "Escape") {
    picked.clear();
    showPicks();
  } else return false;
  return true;
}

on("click", ".open", toggle);
if (bar) {
  on("focusin", ".pick", (box) => (latest = box));
  on("change", ".pick", (box) => {
    if (box.checked) picked.set(box.value, box.dataset.kind);
    else picked.delete(box.value);
    showPicks();
  });
  on("click", "#picking [data-key]", (button, event) => event.detail > 1 || isBusy() || inTurn(() => act(button.dataset.key)));
  afterRefresh(() => {
    for (const button of all(".open")) button.ariaExpanded = String(opened.get(button.dataset.work) ?? button.ariaExpanded);
    showPicks();
  });
  onKey(press);
  showPicks();
}
