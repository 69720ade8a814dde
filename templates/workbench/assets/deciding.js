// Recording decisions, and taking back those that were made in this tab, the latest first.
import { post, request, say, warn } from "./page.js";

const made = () => JSON.parse(sessionStorage.getItem("decided") ?? "[]");
const keep = (decisions) => sessionStorage.setItem("decided", JSON.stringify(decisions));

/** The catalog's latest decision, with its `line`, its `subject` and its `text` in plain words. */
async function latest() {
  const { result } = await (await request("/decisions?format=json&limit=1")).json();
  return result.standing[0];
}

/** Record a decision, and give it as `latest` does. */
export async function decide(fields) {
  const sent = new URLSearchParams(fields);
  const line = await post("/decide", sent);
  const listed = await latest();
  // It is not the latest if it stood already. A correction is listed by its number, with its record's id.
  const isListed = listed?.subject === "records" ? sent.get("line").includes(listed.record) : listed?.line === line;
  const decision = { line, subject: sent.get("subject") ?? "", text: isListed ? listed.text : line };
  keep([...made().filter((other) => other.line !== line), decision]);
  say(`Recorded: ${decision.text}`);
  return decision;
}

async function agreedFromElsewhere() {
  const decision = await latest();
  if (!decision) say("There is no decision to take back.");
  return decision && confirm(`Take back this earlier decision?\n\n${decision.text}`) ? decision : null;
}

/** Take back the latest decision, and give its line, if there is one. The request names it, so no other can go. */
export async function undo() {
  const decision = made().at(-1) ?? (await agreedFromElsewhere());
  if (!decision) return null;
  const { line, subject, text } = decision;
  keep(made().slice(0, -1)); // even if it fails, or it would bar the way to the rest
  const undone = await post("/undo", { line, subject });
  say(`${undone ? "Took back" : "That was taken back already"}: ${text}`);
  return line;
}

/** After a word is corrected, say that titles keep it, with the `links` that correct them or a search for them. */
export function noteUnchangedTitles(line, links = []) {
  const word = line.match(/^correct (.+?) *->/i)?.[1];
  if (!word) return;
  const search = { textContent: "Find the titles, to correct them", href: `/lookup?${new URLSearchParams({ q: `"${word}*"` })}` };
  warn(`Only the heading is corrected. The title itself is unchanged, and is still printed with “${word.toLowerCase()}”.`, ...(links.length ? links : [search]));
}
