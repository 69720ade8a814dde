// The search page. Whatever comes from a record or a reader goes in as text, never as markup.
"use strict";

(async () => {
  const AT_A_TIME = 20;
  const NAMED_AUTHORS = 3;
  const CITED_AUTHORS = 8;
  const [field, status, remarks, list, more, aside] = ["words", "status", "remarks", "results", "more", "suggestions"]
    .map((id) => document.getElementById(id));
  const thousands = (count) => count.toLocaleString("en");
  const counted = (count, noun) => `${thousands(count)} ${noun}${count === 1 ? "" : "s"}`;
  const quoted = (readings) => [...new Set(readings.map(({ text }) => `“${text.replace(/^"(.*)"$/, "$1")}”`))].join(", ");

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children.filter(Boolean));
    return made;
  }

  const withCommas = (links) => links.flatMap((link) => [", ", link]).slice(1);
  const inPages = (address, text) => (address ? element("a", { href: `pages/${address}` }, text) : text);

  function result([locator, title, coauthors, venue, volume, issue, pages, year, doi, address, timesCited, citedAt]) {
    const authors = coauthors.slice(0, NAMED_AUTHORS).join(", ") + (coauthors.length > NAMED_AUTHORS ? " and others" : "");
    const number = (volume ?? "") + (issue ? `(${issue})` : "");
    const range = pages?.replace(/(?<![^\s,;])([\w.:]+)-([\w.:]+)(?![^\s,;])/g, "$1–$2"); // not an article number
    const place = pages ? `${number ? `${number}:` : range.includes("–") ? "pp. " : "p. "}${range}` : number;
    const web = doi && `https://doi.org/${doi.split("/").map(encodeURIComponent).join("/")}`;
    return element("li", {},
      element("p", { className: "locator" }, inPages(address, locator)),
      element("p", { className: "name" }, element("bdi", {}, title)),
      element("p", { className: "where" },
        authors && element("i", {}, "with "), authors && `${authors}. `,
        venue && element("i", {}, `${venue} `), [place, year].filter(Boolean).join(", ")),
      element("p", { className: "links" },
        citedAt && inPages(citedAt, `Cited by ${thousands(timesCited)}`),
        doi && element("a", { href: web }, `doi:${doi}`)));
  }

  async function showMore(index, items) {
    const shown = list.children.length;
    more.hidden = true;
    list.append(...(await index.items.rows(items.slice(shown, shown + AT_A_TIME))).map(result));
    more.hidden = list.children.length === items.length;
    if (shown) list.children[shown].querySelector("a")?.focus();
    history.replaceState({ ...history.state, shown: list.children.length }, "");
  }

  function summary(readings, found) {
    const unknown = readings.filter((each) => each.status === "unknown");
    const lacking = unknown.length ? `No item has ${quoted(unknown)}.` : "";
    if (found) return `${counted(found, "item")}${found > 1 ? ", best first" : ""}. ${lacking}`.trim();
    if (lacking) return lacking;
    return readings.some((each) => each.sought) ? "No item has all these words." : "There is no word left to look for.";
  }

  async function remark(index, readings, numbers) {
    const say = (...parts) => remarks.append(element("p", {}, ...parts));
    const stopped = readings.filter((each) => !each.sought);
    if (stopped.length) say(element("a", { href: "guide.html#stop-lists" }, "Stopped"), `, so not looked for: ${quoted(stopped)}.`);
    if (readings.length === 1 && readings[0].status === "co-term only") {
      say(`${quoted(readings)} is semi-stopped: in print it stands only as a co-term.`);
    }
    for (const { text, longForm } of readings) if (longForm) say(`“${text}” is taken for “${longForm}” too.`);
    const terms = await index.terms.rows(numbers);
    const links = terms.filter(([, primary, address]) => primary && address).map(([text, , address]) => inPages(address, text));
    if (links.length) say("In the Subject Index: ", ...withCommas(links));
  }

  // A name may be that of an author who is cited, though no item has it.
  async function remarkCitedAuthors(query) {
    const names = await permuterm.load("name-headings");
    const name = query.replace(/^author:|["“”]|,? \(?\d{4}\)?$/gi, "");
    const links = (await names.fitting("citation", name)).slice(0, CITED_AUTHORS).map(([text, address]) => inPages(address, text));
    if (links.length) remarks.append(element("p", {}, "In the Citation Index: ", ...withCommas(links)));
  }

  function offer(heading, suggestions, label) {
    if (!suggestions.length) return;
    const links = suggestions.map((each) => element("li", {},
      element("a", { href: `?${new URLSearchParams({ q: each.query })}` }, each[label], " ", element("small", {}, thousands(each.items)))));
    aside.append(element("h2", {}, heading), element("ul", {}, ...links));
  }

  async function show(query) {
    const index = await permuterm.tables.Index.open();
    const { readings, items, nearest, terms, suggest } = await permuterm.lookup.search(index, query);
    const before = history.state?.shown ?? 0; // the reader has come back from an entry
    do await showMore(index, items);
    while (list.children.length < Math.min(before, items.length));
    more.onclick = () => showMore(index, items).catch(fail);
    status.textContent = summary(readings, items.length);
    await remark(index, readings, terms);
    await remarkCitedAuthors(query);
    if (nearest.length) {
      remarks.append(element("p", {}, element("b", {}, "The nearest items,"), " which have only some of the words:"));
      await showMore(index, nearest);
    }
    const { didYouMean, broader, narrower, seeAlso } = await suggest();
    offer("Did you mean", didYouMean, "query");
    offer("With a word fewer", broader, "query");
    offer("To narrow it, add", narrower, "word");
    offer("See also", seeAlso, "query");
  }

  function fail(error) {
    status.textContent = error instanceof RangeError ? error.message : `The search failed: ${error.message}.`;
  }

  const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
  field.value = query;
  if (query) {
    document.title = `${query} · ${document.title}`;
    status.textContent = "Searching…";
    await show(query).catch(fail);
  } else {
    field.focus();
  }
  document.querySelector(".found").ariaBusy = "false";
})();
