// What each plain word of a query stands for: search/query.py, for the browser.
"use strict";

permuterm.query = (() => {
  const { fold, words: { pattern, tokens, isUnspaced } } = permuterm;
  const isUpper = (text) => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
  const isLower = (text) => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text);

  // `status` is "found", "co-term only", "stopped" or "unknown".
  function reading(text, status, { key = null, items = [], terms = [], named = null, alone = null } = {}) {
    return { text, status, key, items: new Set(items), terms, named, alone, sought: status !== "stopped", isWord: true, length: 1 };
  }

  async function readQuery(index, query) {
    const typed = await closed(index, split(index, query));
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

  function split(index, query) {
    const pieces = query.split(pattern(index.rules.stars)).filter((_, n) => n % 2 === 0);
    const closes = pieces.slice(0, -1).map((piece) => /\S$/.test(piece)); // whether each star ends a word, or opens one
    return pieces.flatMap((piece, n) => {
      const words = tokens(piece);
      if (words.length && closes[n]) words.at(-1).truncated = true;
      if (words.length && closes[n - 1] === false) words[0].openStart = true;
      return words;
    });
  }

  function checkLength({ rules }, typed) {
    if (typed.length > rules.mostWords) throw new RangeError(`A search may have ${rules.mostWords} words at most.`);
    return typed;
  }

  function counted(lists) {
    const counts = new Map();
    for (const list of lists) for (const value of list) counts.set(value, (counts.get(value) ?? 0) + 1);
    return counts;
  }

  // "co-author" or "health care" is one word where titles only ever write it closed.
  async function closed(index, typed) {
    const words = [];
    for (let place = 0; place < typed.length; place++) {
      const [first, second] = typed.slice(place, place + 2);
      const joins = second && (await closes(index, first, second));
      words.push(joins ? { text: first.text + typed[++place].text } : first);
    }
    return words;
  }

  async function closes(index, first, second) {
    const { lexicon } = index;
    if ([first, second].some((word) => word.truncated || word.openStart) || (/\d$/.test(first.text) && /^\d/.test(second.text))) return false;
    if (!(await index.word(lexicon.keys(first.text + second.text)))) return false;
    const keys = [first, second].map((word) => lexicon.keys(word.text));
    const [one, other] = await Promise.all(keys.map((each) => index.word(each)));
    if (one && other) return second.hyphenated && !one.terms.some((term) => other.terms.includes(term));
    return second.hyphenated || keys.every(([key]) => lexicon.status(key) !== "stop");
  }

  async function read(index, typed, place) {
    const { lexicon } = index;
    const { text, truncated, openStart } = typed[place];
    if (truncated || openStart || isUnspaced(text)) {
      return anyOf(`${openStart ? "*" : ""}${text}${truncated ? "*" : ""}`, await looseMatches(index, typed[place]));
    }
    const keys = lexicon.keys(text);
    const [status, entry] = [lexicon.status(keys[0]), await index.word(keys)];
    if (status === "stop") return stopWord(index, typed, place, entry?.key === keys[0] ? entry : null);
    if (!entry) return reading(text, lexicon.foreign.has(fold(text)) ? "stopped" : "unknown");
    // Among other words, DIE or DE may be no more than the German or French word that titles stop.
    const items = typed.length > 1 ? entry.items.concat(entry.plain) : entry.items;
    return reading(text, status === "semi-stop" ? "co-term only" : "found", { ...entry, items });
  }

  async function looseMatches(index, { text, truncated, openStart }) {
    const word = fold(text);
    if (openStart && !truncated && !isUnspaced(text)) return index.wordsSpelt("", (each) => each.endsWith(word));
    if (openStart || !truncated) return index.wordsSpelt("", (each) => each.includes(word));
    const starts = [...new Set([word, index.lexicon.key(text)])];
    return (await Promise.all(starts.map((start) => index.wordsSpelt(start)))).flat();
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
    if (!entry.plain.length || items.length < index.rules.oftenAName * entry.plain.length) return reading(text, "stopped");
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

  return { readQuery, reading, matches, split, checkLength, counted };
})();
