// The review queue: one question at a time, answered by its keys.
import { all, inTurn, on, onKey, one, post, say, undo } from "./page.js";

const cards = all(".question"); // the last says that there are no more
const entries = all("#queue button");
const answers = new Map(); // a card's place → the line that was recorded
let place = 0;

/** A slip that has been corrected is not asked about again as a new term. */
function answerTo(at) {
  const { subject, about } = cards[at].dataset;
  const twin = subject === "terms" ? [...answers.keys()].find((other) => cards[other].dataset.about === about) : at;
  return answers.get(twin);
}

function show(at) {
  place = Math.max(0, Math.min(at, cards.length - 1));
  cards.forEach((card, n) => (card.hidden = n !== place));
  entries.forEach((entry, n) => {
    entry.ariaCurrent = String(n === place);
    entry.classList.toggle("answered", Boolean(answerTo(n)));
  });
  const [card, entry] = [cards[place], entries[place]];
  if (entry) {
    const answer = answerTo(place);
    one(".keys", card).hidden = Boolean(answer);
    one(".reply", card).hidden = true;
    Object.assign(one(".answer", card), { hidden: !answer, textContent: `Recorded: ${answer}` });
    one("#queue").scrollTop = entry.offsetTop - one("#queue").clientHeight / 2;
  }
  card.focus({ preventScroll: true });
}

/** Keep the lists of decisions true without asking for all the questions again. */
function note(subject, line, added) {
  const list = one(`#decided-${subject} ul`);
  const item = Object.assign(document.createElement("li"), { textContent: line });
  if (added) list.prepend(item);
  else list.firstElementChild.remove();
}

async function record(line) {
  const { subject } = cards[place].dataset;
  answers.set(place, await post("/decide", { line, subject }));
  note(subject, answers.get(place), true);
  say(`Recorded: ${answers.get(place)}`);
  let next = place + 1;
  while (answerTo(next)) next += 1;
  show(next);
}

async function takeBack() {
  const line = await undo();
  if (!line) return;
  const at = [...answers.keys()].findLast((each) => answers.get(each) === line);
  const subject = ["terms", "works", "records"].find((each) => one(`#decided-${each} li`)?.textContent === line);
  if (subject) note(subject, line, false);
  answers.delete(at);
  show(at ?? place);
}

function answer(key) {
  const button = all("[data-line]", cards[place]).find((each) => each.dataset.key === key);
  if (!button || answerTo(place)) return undefined;
  if (!button.dataset.asks) return record(button.dataset.line);
  const reply = one(".reply", cards[place]);
  reply.hidden = false;
  reply.dataset.start = button.dataset.line;
  one("span", reply).textContent = button.dataset.asks;
  return one("input", reply).select();
}

const STEPS = { n: 1, j: 1, ArrowRight: 1, p: -1, k: -1, ArrowLeft: -1 };

function press(key) {
  inTurn(() => (key in STEPS ? show(place + STEPS[key]) : key === "u" ? takeBack() : answer(key)));
}

if (one("#review")) {
  const keys = new Set([...Object.keys(STEPS), ...all("[data-key]").map((button) => button.dataset.key)]);
  onKey((key, event) => {
    if (keys.has(key) && (key in STEPS || !event.repeat)) press(key);
    return keys.has(key);
  });
  on("click", "[data-key]", (button, event) => {
    const doubled = event.detail > 1 && button.dataset.line; // which would answer the next question unread
    if (!doubled) press(button.dataset.key);
  });
  on("click", "#queue button", (entry) => inTurn(() => show(entries.indexOf(entry))));
  on("keydown", ".reply", (_, event) => event.key === "Escape" && show(place));
  on("submit", ".reply", (reply, event) => {
    event.preventDefault();
    const at = place;
    inTurn(() => at === place && record(reply.dataset.start + one("input", reply).value.trim()));
  });
  show(0);
}
