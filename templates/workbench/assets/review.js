// The review queue: one question at a time, answered by its keys.
// The history entry holds the questions that were passed over, so that Back and "Ask for more" go on from there.
import { decide, noteUnchangedTitles, undo } from "./deciding.js";
import { all, inTurn, isBusy, on, onKey, one } from "./page.js";

const STEPS = { n: 1, j: 1, ArrowRight: 1, p: -1, k: -1, ArrowLeft: -1 };

let cards = []; // the last says that there are no more
let entries = [];
let place = 0;
const answers = new Map(); // a card's place → the decision that was recorded
const earlier = history.state?.earlier ?? []; // [kind, name] of the questions passed over in earlier rounds
const batch = history.state?.batch ?? Number(one("#review")?.dataset.limit); // of each kind in a round

const nameOf = (card) => card.dataset.name;

/** A slip that has been corrected is not asked about again as a new term. */
function answerTo(at) {
  const { subject, about } = cards[at].dataset;
  const twin = subject === "terms" ? [...answers.keys()].find((other) => cards[other].dataset.about === about) : at;
  return answers.get(twin);
}

const passedOver = () => cards.filter((_, at) => at < place && !answerTo(at));

function show(at) {
  place = Math.max(0, Math.min(at, cards.length - 1));
  history.replaceState({ earlier, batch, passed: passedOver().map(nameOf) }, "");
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
    Object.assign(one(".answer", card), { hidden: !answer, textContent: answer && `Recorded: ${answer.text}` });
    one(".place", card).textContent = `${place + 1} of ${entries.length}`;
    one("#queue").scrollTop = entry.offsetTop - one("#queue").clientHeight / 2;
  } else if (one("#again")) {
    one("#again").hidden = !earlier.length && !passedOver().length;
  }
  card.focus({ preventScroll: true });
}

const choices = () => all("[data-line]", cards[place]);

async function record(line) {
  const card = cards[place];
  card.focus({ preventScroll: true }); // what is typed meanwhile must not go into the reply
  answers.set(place, await decide({ line, subject: card.dataset.subject }));
  if ("slips" in card.dataset) {
    const links = all(".correct", card).map(({ href, ariaLabel }) => ({ href, textContent: ariaLabel }));
    noteUnchangedTitles(line, links);
  }
  let next = place + 1;
  while (answerTo(next)) next += 1;
  show(next);
}

async function takeBack() {
  const line = await undo();
  if (!line) return;
  const at = [...answers.keys()].findLast((each) => answers.get(each).line === line);
  answers.delete(at);
  show(at ?? place);
}

function answer({ dataset }) {
  if (answerTo(place)) return;
  if (!dataset.asks) return void inTurn(() => record(dataset.line));
  const reply = one(".reply", cards[place]);
  reply.hidden = false;
  reply.dataset.start = dataset.line;
  one("span", reply).textContent = dataset.asks;
  one("input", reply).select();
}

/** What a key does on this card. An answer's own key comes first: K keeps a person as she is. */
function actionOf(key) {
  const choice = choices().find((each) => each.dataset.key === key);
  if (choice) return { run: () => answer(choice) };
  if (key in STEPS) return { run: () => show(place + STEPS[key]), repeats: true };
  return key === "u" && one("#stepping [data-key=u]") ? { run: () => inTurn(takeBack) } : null;
}

/** Take a key or a click, unless it comes during a save or repeats one, and so was not meant for this card. */
function press(key, isRepeat) {
  const action = actionOf(key);
  if (action && !isBusy() && (action.repeats || !isRepeat)) action.run();
  return Boolean(action);
}

/** Load the screen again, with as many more of each kind as have been passed over, and without those. */
function askForMore() {
  const passed = [...earlier, ...passedOver().map((card) => [card.dataset.kind, nameOf(card)])];
  const most = Math.max(0, ...passed.map(([kind]) => passed.filter(([other]) => other === kind).length));
  reload({ earlier: passed, batch }, batch + most);
}

function reload(state, limit) {
  const address = new URL(location.href);
  address.searchParams.set("limit", limit);
  history.replaceState(state, "", address);
  location.reload();
}

function begin() {
  const [gone, passed] = [new Set(earlier.map(([, name]) => name)), new Set(history.state?.passed)];
  const listed = all("#queue button");
  all(".question").forEach((card, n) => gone.has(nameOf(card)) && [card, listed[n]].forEach((each) => each.remove()));
  [cards, entries] = [all(".question"), all("#queue button")];
  show(cards.findIndex((card) => !passed.has(nameOf(card))));
}

if (one("#review")) {
  onKey((key, event) => press(key, event.repeat));
  on("click", "[data-key]", (button, event) => press(button.dataset.key, event.detail > 1));
  on("click", "#queue button", (entry) => isBusy() || show(entries.indexOf(entry)));
  on("click", "#more", askForMore);
  on("click", "#again", () => reload(null, batch));
  on("keydown", ".reply", (_, event) => event.key === "Escape" && show(place));
  on("submit", ".reply", (reply, event) => {
    event.preventDefault();
    if (!isBusy()) inTurn(() => record(reply.dataset.start + one("input", reply).value.trim()));
  });
  begin();
}
