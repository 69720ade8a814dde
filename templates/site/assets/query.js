// What each word of a query stands for: reports/lookup/query.py, for the browser.
"use strict";

permuterm.query = (() => {
  const { fold, words: { tokens, isUnspaced } } = permuterm;
  const MOST_WORDS = 200;
  const OFTEN_A_NAME = 0.2; // of the titles that have the word: true of WHO, but not of IN or AS
  const isUpper = (text) => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
  const isLower = (text) => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text);

  // `status` is "found", "co-term only", "stopped" or "unknown".
  function reading(text, status, { key = null, items = [], terms = [], named = null, alone = null } = {}) {
    return { text, status, key, items: new Set(items), terms, named, alone, sought: status !== "stopped" };
  }

  async function readQuery(index, query) {
    const typed = await closed(index, split(query));
    if (!typed.length) throw new RangeError("Give words from a title, as in: birth control.");
    if (typed.length > MOST_WORDS) throw new RangeError(`A search may have ${MOST_WORDS} words at most.`);
    const readings = await Promise.all(typed.map((_, place) => read(index, typed, place)));
    if (readings.some((each) => each.sought)) return readings;
    // Nothing else was meant, so AS may be the acronym.
    return Promise.all(typed.map(async (word, n) => (await asTerm(index, word)) ?? readings[n]));
  }

  // The items that have every word that is not stopped, in order of merit.
  function matches(readings) {
    const sets = readings.filter((each) => each.sought).map((each) => each.items);
    const [fewest = [], ...others] = sets.sort((a, b) => a.size - b.size);
    return [...fewest].filter((item) => others.every((items) => items.has(item))).sort((a, b) => a - b);
  }

  function split(query) {
    return query.split(/(?<=[\p{L}\p{N}_])\*+/u).flatMap((piece, n, pieces) => {
      const words = tokens(piece);
      if (words.length && n < pieces.length - 1) words.at(-1).truncated = true;
      return words;
    });
  }

  // "co-author" or "health care" is one word where titles only ever write it closed.
  async function closed(index, typed) {
    const words = [];
    for (let place = 0; place < typed.length; place++) {
      const [first, second] = typed.slice(place, place + 2);
      const joins = second && typed.length <= 2 * MOST_WORDS && (await closes(index, first, second));
      words.push(joins ? { text: first.text + typed[++place].text } : first);
    }
    return words;
  }

  async function closes(index, first, second) {
    const { lexicon } = index;
    if (first.truncated || second.truncated || (/\d$/.test(first.text) && /^\d/.test(second.text))) return false;
    if (!(await index.word(lexicon.keys(first.text + second.text)))) return false;
    const keys = [first, second].map((word) => lexicon.keys(word.text));
    const [one, other] = await Promise.all(keys.map((each) => index.word(each)));
    if (one && other) return second.hyphenated && !one.terms.some((term) => other.terms.includes(term));
    return second.hyphenated || keys.every(([key]) => lexicon.status(key) !== "stop");
  }

  async function read(index, typed, place) {
    const { lexicon } = index;
    const { text, truncated } = typed[place];
    if (truncated) {
      const starts = [...new Set([fold(text), lexicon.key(text)])];
      return anyOf(`${text}*`, (await Promise.all(starts.map((start) => index.wordsSpelt(start)))).flat());
    }
    if (isUnspaced(text)) return anyOf(text, await index.wordsSpelt("", fold(text)));
    const keys = lexicon.keys(text);
    const [status, entry] = [lexicon.status(keys[0]), await index.word(keys)];
    if (status === "stop") return stopWord(index, typed, place, entry?.key === keys[0] ? entry : null);
    if (!entry) return reading(text, lexicon.foreign.has(fold(text)) ? "stopped" : "unknown");
    // Among other words, DIE or DE may be no more than the German or French word that titles stop.
    const items = typed.length > 1 ? entry.items.concat(entry.plain) : entry.items;
    return reading(text, status === "semi-stop" ? "co-term only" : "found", { ...entry, items });
  }

  function anyOf(text, entries) {
    const items = entries.flatMap((entry) => entry.items);
    const terms = [...new Set(entries.flatMap((entry) => entry.terms))];
    return reading(text, items.length ? "found" : "unknown", { items, terms });
  }

  // A stop word is sought where it ends a phrase (VITAMIN A), or may be meant as a name (WHO).
  async function stopWord(index, typed, place, entry) {
    const { text } = typed[place];
    if (!entry) return reading(text, "stopped");
    const bound = await bonded(index, typed, place);
    if (bound.length) return reading(text, "found", { ...entry, items: bound });
    if (entry.alone === null || typed.length < 2) return reading(text, "stopped");
    const items = await index.itemsWith([entry.alone]);
    if (text.length > 1 && isUpper(text) && typed.some((word) => isLower(word.text))) {
      return reading(text, "found", { ...entry, items });
    }
    if (!entry.plain.length || items.length < OFTEN_A_NAME * entry.plain.length) return reading(text, "stopped");
    return reading(text, "found", { ...entry, items: items.concat(entry.plain), named: entry.alone });
  }

  async function bonded(index, typed, place) {
    const key = async (at) => (await index.word(index.lexicon.keys(typed[at].text)))?.key ?? "";
    const pairs = [place - 1, place].filter((at) => at >= 0 && at < typed.length - 1).map((at) => [at, at + 1]);
    if (typed.length === 2) pairs.push([1, 0]);
    return (await Promise.all(pairs.map(async ([a, b]) => index.bond(await key(a), await key(b))))).flat();
  }

  async function asTerm(index, { text }) {
    const entry = await index.word([index.lexicon.key(text)]);
    if (!entry || entry.alone === null) return null;
    return reading(text, "found", { ...entry, items: await index.itemsWith([entry.alone]) });
  }

  return { readQuery, matches, MOST_WORDS };
})();
