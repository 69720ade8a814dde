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
    const { divisions, forenamesFit } = await permuterm.load("personal-names");
    const lists = divisions(text).map(([surname, forenames]) => {
      const key = surname.join("").replace(pattern(rules.spelledUmlaut, "g"), "");
      return among(`author|${key}${text.endsWith("*") && !forenames.length ? "" : "|"}`, (held) => forenamesFit(forenames, held));
    });
    return (await Promise.all(lists)).flat();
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
