// Items by author, journal, year, type, DOI or article code: search/field_search.py, for the browser.
"use strict";

permuterm.loaded("fields", (rules, index) => {
  const { fold, words: { pattern } } = permuterm;
  const { caseless, mistake } = index.syntax;
  const wordsOf = (text) => fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
  const journalName = (text) => wordsOf(text).join(" ").replace(/^the /, "");
  const among = async (start, fits) => (await index.fieldsBeginning(start))
    .filter(([key]) => fits(key.slice(key.lastIndexOf("|") + 1).split(" ").filter(Boolean))).flatMap(([, items]) => items);

  // Null if the text is neither a DOI nor a known code.
  async function named(text) {
    const doi = text.match(caseless.doi)?.[1];
    const items = await index.field(`name|${(doi ? unescaped(doi) : text.replace(/^\[+|\]+$/g, "")).toLowerCase()}`);
    return doi || items.length ? items : null;
  }

  const unescaped = (doi) => doi.replace(/%([2-7][\da-f])/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));

  async function items(field, text) {
    if (field === "year") return ofYears(text);
    const words = wordsOf(text).join(" ");
    if (!words) throw mistake("no_word", `${field}:${text}`);
    if (field !== "type") return field === "author" ? byAuthor(text) : inJournal(text);
    if (!rules.types.includes(words)) throw mistake("not_a_type", text);
    return index.field(`type|${words}`);
  }

  async function byAuthor(text) {
    const lists = names(text).map(([surname, forenames]) => {
      const key = surname.join("").replace(pattern(rules.spelledUmlaut, "g"), "");
      return among(`author|${key}${text.endsWith("*") && !forenames.length ? "" : "|"}`, (held) => forenamesFit(forenames, held));
    });
    return (await Promise.all(lists)).flat();
  }

  // The ways to divide a name into surname and forenames. Either may come first, unless a comma tells.
  function names(text) {
    const comma = text.indexOf(",");
    if (comma >= 0) return [[wordsOf(text.slice(0, comma)), wordsOf(text.slice(comma))]];
    const words = wordsOf(text);
    const cuts = words.slice(1).map((_, n) => [words.slice(0, n + 1), words.slice(n + 1)]);
    return [[words, []], ...cuts, ...cuts.map(([first, last]) => [last, first])];
  }

  function forenamesFit(typed, held) {
    if (held.map((word) => word[0]).join("").startsWith(typed.join(""))) return true;
    const same = (a, b) => a === b || (a[0] === b[0] && Math.min(a.length, b.length) === 1);
    return held.length > 0 && typed.slice(0, held.length).every((word, n) => same(word, held[n]));
  }

  async function inJournal(text) {
    const exact = text.endsWith("*") ? [] : await index.field(`journal|${journalName(text)}`);
    const wanted = journalName(text).split(" ");
    const inOrder = (words) => words.reduce((n, word) => n + (n < wanted.length && word.startsWith(wanted[n])), 0) === wanted.length;
    return exact.length ? exact : among("journal|", inOrder);
  }

  function ofYears(text) {
    const [, first, dash, last] = text.match(caseless.years) ?? [];
    const [from, to] = [Number(first ?? 0), Number((dash ? last : first) ?? 9999)];
    if (!(first || last) || from > to) throw mistake("not_years", text);
    return among("year|", ([year]) => from <= year && year <= to);
  }

  return { named, items };
});
