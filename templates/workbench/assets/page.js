// What every screen shares: asking the server, telling the editor, keys, and fetching a screen again.

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Call `act` with the nearest match for an event's target, so that it holds for elements yet to come. */
export function on(type, selector, act) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) act(target, event);
  });
}

let fading;
export function say(text, isError = false) {
  const message = one("#message");
  message.textContent = text;
  message.classList.toggle("error", isError);
  clearTimeout(fading);
  if (!isError) fading = setTimeout(() => message.replaceChildren(), 8000);
}

export const complain = (error) => say(error.message, true);

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

export function explained({ message, file, line, hint }) {
  const place = [file, line && `line ${line}`].filter(Boolean).join(", ");
  return [place ? `${place}: ${message}.` : sentence(message), hint && sentence(hint)].filter(Boolean).join(" ");
}

let unread = []; // the warnings that came since the editor last touched a key or the mouse

/** Show a warning, with any links, until it is dismissed or the editor's next change is answered. */
export function warn(text, ...links) {
  all("#notices li").find((item) => item.firstChild.textContent === text)?.remove();
  const make = (name, properties) => Object.assign(document.createElement(name), properties);
  const item = make("li");
  const dismiss = make("button", { className: "link", textContent: "Dismiss", onclick: () => item.remove() });
  item.append(make("span", { textContent: text }), ...links.map((link) => make("a", link)), dismiss);
  one("#notices").append(item);
  unread.push(text);
}

function showWarnings(warnings = []) {
  for (const item of all("#notices li")) if (!unread.includes(item.firstChild.textContent)) item.remove();
  for (const warning of warnings) warn(explained(warning));
}

for (const type of ["keydown", "pointerdown"]) addEventListener(type, () => (unread = []), true);
// A change may lead straight to another screen, and its warnings go along.
addEventListener("pagehide", () => sessionStorage.setItem("warnings", JSON.stringify(unread)));
addEventListener("pageshow", () => {
  for (const text of JSON.parse(sessionStorage.getItem("warnings") ?? "[]")) warn(text);
  unread = [];
});

export const UNREACHABLE = "The workbench does not answer. Is it still running?";

/** The server's response, with its messages worded for a screen; or an Error with its explanation. */
export async function request(address, options = {}) {
  const headers = { "Permuterm-Screen": "true", ...options.headers };
  const response = await fetch(address, { ...options, headers }).catch(() => Promise.reject(new Error(UNREACHABLE)));
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({ error: { message: response.statusText || "it failed" } }));
  for (const warning of failure.warnings ?? []) warn(explained(warning));
  throw new Error(explained(failure.error));
}

/** Make a change, show its warnings, and give its result. */
export async function post(route, fields = {}) {
  const response = await request(route, { method: "POST", body: new URLSearchParams(fields) });
  const { result, warnings } = await response.json();
  showWarnings(warnings);
  return result;
}

export const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

export const screenAt = async (address) => parsed(await (await request(address)).text());

let turn = Promise.resolve();
let waiting = 0;
/** Do one thing after another, however fast the keys are pressed, and tell of any failure. */
export function inTurn(work) {
  waiting += 1;
  document.body.classList.add("busy");
  turn = turn.then(work).catch(complain).then(() => {
    waiting -= 1;
    document.body.classList.toggle("busy", waiting > 0);
  });
  return turn;
}

/** Whether a change is being saved. A key pressed meanwhile was meant for a screen that is about to change. */
export const isBusy = () => waiting > 0;

/** Show the catalog as it now is, in each region marked data-live. */
export async function refresh() {
  const fresh = await screenAt(location.href);
  for (const region of all("[data-live]")) {
    const successor = fresh.getElementById(region.id);
    if (successor && region.open) successor.open = true;
    region.replaceWith(successor ?? "");
  }
  const pending = [];
  document.dispatchEvent(new CustomEvent("refreshed", { detail: pending }));
  await Promise.all(pending);
}

/** `work` runs after each refresh, which waits for it. */
export const afterRefresh = (work) => document.addEventListener("refreshed", (event) => event.detail.push(work()));

/** `act` is given each key that is pressed outside a text field, and answers whether it took it. */
export function onKey(act) {
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input:not([type=checkbox]), textarea, select");
    if (typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (act(event.key.length === 1 ? event.key.toLowerCase() : event.key, event)) event.preventDefault();
  });
}
