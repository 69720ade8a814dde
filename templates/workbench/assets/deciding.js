// Recording decisions, and taking back those that were made in this tab, the latest first.
import { post, say, warn } from "./page.js";

const made = () => JSON.parse(sessionStorage.getItem("decided") ?? "[]");
const keep = (decisions) => sessionStorage.setItem("decided", JSON.stringify(decisions));

/** Record a decision, and give its line. `wording` stands in for a line that names records by their ids. */
export async function decide(fields, wording) {
  const line = await post("/decide", fields);
  const subject = new URLSearchParams(fields).get("subject");
  keep([...made().filter((other) => other.line !== line), { line, subject, wording }]);
  say(`Recorded: ${wording ?? line}`);
  return line;
}

/** Take back the latest decision, and give its line, if there is one. */
export async function undo() {
  const { line, subject, wording } = made().at(-1) ?? {};
  if (!line && !confirm("Nothing that you decided here is left to undo. Take back the catalog’s last decision?")) return null;
  keep(made().slice(0, -1)); // even if it fails, or one that was undone elsewhere would bar the way to the rest
  const undone = await post("/undo", Object.entries({ line, subject }).filter(([, value]) => value));
  say(undone ? `Took back: ${wording ?? undone}` : "There is no decision to take back.");
  return undone;
}

/** After a word is corrected, say that titles keep it, with the `links` that correct them or a search for them. */
export function noteUnchangedTitles(line, links = []) {
  const word = line.match(/^correct (.+?) *->/i)?.[1];
  if (!word) return;
  const search = { textContent: "Find the titles, to correct them", href: `/lookup?${new URLSearchParams({ q: `"${word}*"` })}` };
  warn(`Only the heading is corrected. The title itself is unchanged, and the Source Index still prints “${word.toLowerCase()}”.`, ...(links.length ? links : [search]));
}
