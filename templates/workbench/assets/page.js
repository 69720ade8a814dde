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

const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

export function explained({ message, file, line, hint }) {
  const place = [file, line && `line ${line}`].filter(Boolean).join(", ");
  return [place ? `${place}: ${message}.` : sentence(message), hint && sentence(hint)].filter(Boolean).join(" ");
}

export const UNREACHABLE = "The workbench does not answer. Is it still running?";

/** The server's response, or an Error with its explanation. */
export async function request(address, options = {}) {
  const response = await fetch(address, options).catch(() => Promise.reject(new Error(UNREACHABLE)));
  if (response.ok) return response;
  const failure = await response.json().catch(() => ({ error: { message: response.statusText || "it failed" } }));
  throw new Error(explained(failure.error));
}

export async function post(route, fields = {}) {
  const response = await request(route, { method: "POST", body: new URLSearchParams(fields) });
  return (await response.json()).result;
}

export const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

export const screenAt = async (address) => parsed(await (await request(address)).text());

let turn = Promise.resolve();
/** Do one thing after another, however fast the keys are pressed, and tell of any failure. */
export function inTurn(work) {
  turn = turn.then(async () => {
    document.body.classList.add("busy");
    await Promise.resolve().then(work).catch(complain);
    document.body.classList.remove("busy");
  });
  return turn;
}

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

export async function undo() {
  const line = await post("/undo");
  say(line ? `Took back: ${line}` : "There is no decision to take back.");
  return line;
}

/** `act` is given each key that is pressed outside a text field, and answers whether it took it. */
export function onKey(act) {
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input:not([type=checkbox]), textarea, select");
    if (typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (act(event.key.length === 1 ? event.key.toLowerCase() : event.key, event)) event.preventDefault();
  });
}
