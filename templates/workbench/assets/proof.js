// The proof: moving among its entries and pages, and setting the page again, at the same place, after a decision.
import { act, change, showWith, wordingOf } from "./decisions.js";
import { afterRefresh, all, inTurn, on, onKey, one, post, refresh, request, warn } from "./page.js";
import { addressOf, closeEntry, decisionOf, openEntry } from "./proof-entry.js";

const STEPS = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1 };
const ARROWS = { ArrowLeft: "p", ArrowRight: "n" };

let leaf, entries, areas;
let place = -1; // of the entry that is marked

function readPage() {
  leaf = one("#leaf");
  [entries, areas, place] = [JSON.parse(leaf.dataset.entries), all("g", leaf), -1];
}

function mark(at) {
  place = at;
  areas.forEach((area, n) => {
    area.setAttribute("tabindex", n === at ? 0 : -1);
    area.classList.toggle("marked", n === at);
  });
}

function moveTo(at) {
  mark(Math.max(0, Math.min(at, areas.length - 1)));
  areas[place].focus({ preventScroll: true });
  reveal();
}

const reveal = () => areas[place].firstElementChild.scrollIntoView({ block: "nearest", inline: "nearest" });

/** Make the address that of this page and heading, so that a decision, a reload or Back leads here. */
function notePlace() {
  const query = new URLSearchParams(location.search);
  for (const name of ["part", "page"]) query.set(name, leaf.dataset[name]);
  if (entries[place]?.part === leaf.dataset.part) query.set("q", entries[place].heading);
  else query.delete("q");
  history.replaceState(null, "", `/proof?${query}`);
}

function open(area) {
  mark(areas.indexOf(area));
  notePlace();
  openEntry(entries[place]);
  reveal();
}

function close() {
  if (one("#entry").hidden) return;
  closeEntry();
  moveTo(place);
}

/** The entry that `old` has become: itself, or else its heading, or else the one that has taken its place. */
function successorOf(old, oldEntries) {
  const under = (heading) => entries.findIndex((each) => each.heading === heading);
  const same = entries.findIndex(({ heading, text }) => heading === old.heading && text === old.text);
  const following = oldEntries.slice(oldEntries.indexOf(old)).map(({ heading }) => under(heading));
  return [same, ...following].find((at) => at >= 0) ?? entries.length - 1;
}

/** The old picture stays, faded, until the new one has come. */
async function afterSetting() {
  const [old, oldEntries, oldPicture] = [entries[place], entries, one("img", leaf)];
  closeEntry();
  readPage();
  if (old) moveTo(successorOf(old, oldEntries));
  notePlace();
  const picture = one("img", leaf);
  oldPicture.className = "outgoing";
  picture.before(oldPicture);
  await picture.decode().finally(() => oldPicture.remove());
}

async function showAgain() {
  notePlace();
  leaf.classList.add("stale");
  await refresh().catch(() => location.reload()); // which says why the page can no longer be set
}

/** Mark a heading that a decision has made, or offer to turn to it: the editor may rather read on. */
function showHeading(text) {
  const at = entries.findIndex(({ heading }) => heading.toLowerCase() === text.toLowerCase());
  if (at < 0) return warn(`The heading “${text}” is not on this page.`, { textContent: "Turn to it", href: addressOf(text) });
  moveTo(at);
  notePlace();
}

function decide(form, event) {
  event.preventDefault();
  change(async (show) => {
    const printed = () => JSON.stringify(entries.map(({ text }) => text));
    const before = printed();
    const { text, ...fields } = decisionOf(form);
    const line = await post("/decide", fields);
    await show();
    if (one("[data-makes-heading]", form)) showHeading(text);
    return `${wordingOf(line) ?? "That was decided before."}${printed() === before ? " Nothing on this page has changed." : ""}`;
  });
}

/** The catalog may have been changed in another tab meanwhile. */
async function showIfChanged() {
  const query = new URLSearchParams(location.search);
  query.set("format", "json");
  const { result } = await request(`/proof?${query}`).then((response) => response.json(), () => ({}));
  if (result?.fingerprint !== leaf.dataset.fingerprint) await showAgain();
}

function press(button) {
  const { address, latest } = button.dataset;
  const row = latest && one(`#decisions .${latest} li`);
  if (row) act(latest, row);
  if (address) inTurn(() => location.assign(address));
}

function keyPressed(key, event) {
  const isOnPage = leaf.contains(event.target);
  const button = all("#proof-keys [data-key]").find((each) => each.dataset.key === (ARROWS[key] ?? key));
  if (event.target.closest("#entry")) return false;
  if (key in STEPS && (isOnPage || key.length === 1)) moveTo(place + STEPS[key]);
  else if (isOnPage && ["Enter", " "].includes(key)) open(event.target);
  else if (!button) return false;
  else if (!event.repeat) press(button);
  return true;
}

function start() {
  readPage();
  const found = entries.findIndex(({ heading }) => heading === leaf.dataset.found);
  one("#enlarge").checked = sessionStorage.getItem("enlarged") === "true";
  if (found >= 0) moveTo(found);
  showWith(showAgain);
  afterRefresh(afterSetting);
  onKey(keyPressed);
  on("click", "#leaf g", open);
  on("focusin", "#leaf g", (area) => mark(areas.indexOf(area)));
  on("click", "#close-entry", close);
  on("keydown", "body", (_, event) => event.key === "Escape" && close());
  on("submit", "#entry form", decide);
  on("click", "#proof-keys [data-key]", (button, event) => (event.detail > 1 && button.dataset.latest) || press(button));
  on("change", "#turning select", (menu) => menu.form.requestSubmit());
  on("change", "#enlarge", (box) => sessionStorage.setItem("enlarged", box.checked));
  document.addEventListener("visibilitychange", () => document.hidden || inTurn(showIfChanged));
}

if (one("#leaf")) start();
