// Other queries to try: search/suggestions.py, for the browser.
"use strict";

permuterm.loaded("suggestions", (rules, index) => {
  const { fold, words: { isNumber }, query: { matches, counted } } = permuterm;
  const { asWords, isPlain, written } = index.syntax;
  const pairs = (list) => list.slice(1).map((second, n) => [list[n], second]);

  async function tried(query, word) {
    const readings = await index.language.read(query).catch((error) => (error instanceof RangeError ? [] : Promise.reject(error)));
    const [keys, found] = [[...new Set(readings.map((each) => each.key))].sort().join(" "), matches(readings)];
    return { query, word, keys, found, items: found.length };
  }

  function mostItems(suggestions, count) {
    const order = (a, b) => b.items - a.items || (a.word > b.word) - (a.word < b.word);
    return suggestions.filter(({ items }) => items).sort(order).slice(0, count);
  }

  // Commoner words a slip or two away: the nearest, and among those the most used, first.
  async function nearWords({ text, key, items }) {
    const word = fold(text);
    if (word.includes("*") || isNumber(word) || word.length < 3) return [];
    const most = word.length < 6 || key ? 1 : 2;
    const candidates = (await index.spellings.all())
      .filter(([other]) => Math.abs(other.length - word.length) <= most)
      .map(([other, keys]) => ({ other, keys, slips: distance(word, other) }))
      .filter(({ slips }) => slips <= most);
    const uses = ({ keys }) => Math.max(...keys.map(([, count]) => count));
    const byKey = new Map();
    for (const { other } of candidates.sort((a, b) => a.slips - b.slips || uses(b) - uses(a)).slice(0, rules.nearest)) {
      const entry = await index.word(index.lexicon.keys(other));
      if (entry?.items.length > rules.farCommoner * items.size && !byKey.has(entry.key)) byKey.set(entry.key, other);
    }
    return [...byKey].filter(([each]) => index.lexicon.status(each) !== "stop").map(([, other]) => other);
  }

  // Optimal string alignment: a slip adds, drops or changes a letter, or swaps two.
  function distance(a, b) {
    let [before, last] = [[], [...Array(b.length + 1).keys()]];
    for (let i = 1; i <= a.length; i++) {
      const row = [i];
      for (let j = 1; j <= b.length; j++) {
        const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? before[j - 2] + 1 : Infinity;
        row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] !== b[j - 1]), swap);
      }
      [before, last] = [last, row];
    }
    return last[b.length];
  }

  async function suggest(query, readings, found) {
    const texts = readings.map((each) => (each.isWord ? asWords(each.text) : each.text));
    const words = readings.flatMap((each, place) => (each.isWord ? [place] : []));
    const leading = words.slice(0, rules.mostRespelt);
    const isDoubtful = (place) => !found.length || (readings[place].sought && readings[place].items.size <= rules.rare);
    const replacing = (first, last, text, word = text) => tried(texts.toSpliced(first, last - first + 1, text).join(" "), word);

    // A term's words are found inside phrases too, so each is tried for the count that a reader would get.
    async function withCoTerms() {
      if (found.length < rules.long || readings.length > rules.mostWords / 2) return [];
      const sample = found.filter((_, n) => n % (1 + Math.floor(found.length / rules.sample)) === 0);
      const shared = [...counted(await index.ranks.rows(sample))].sort((a, b) => b[1] - a[1]).slice(0, 10 * rules.coTerms);
      const ranks = shared.filter(([, count]) => count <= rules.mostLeft * sample.length).map(([rank]) => rank);
      const waiting = (await index.terms.rows(ranks)).filter(([, primary]) => primary).map(([term]) => term);
      const start = isPlain(query) ? query : texts.join(" ");
      const offered = new Map(); // by their words: after LEUKEMIA, ACUTE and ACUTE-LEUKEMIA are one suggestion
      while (waiting.length && offered.size < rules.coTerms) {
        const next = waiting.splice(0, rules.coTerms - offered.size).map((term) => tried(`${start} ${asWords(term)}`, term));
        for (const each of await Promise.all(next)) {
          const narrows = each.items > 0 && each.items <= rules.mostLeft * found.length;
          if (narrows && !offered.has(each.keys)) offered.set(each.keys, each);
        }
      }
      return [...offered.values()];
    }

    // Queries in which doubtful words give way to likely ones. Unknown words must all go at once.
    async function respelt() {
      const unknown = words.filter((place) => readings[place].status === "unknown");
      const doubtful = unknown.length ? unknown : words.filter((place) => readings[place].key && isDoubtful(place));
      if (doubtful.length > rules.mostRespelt) return [];
      const near = new Map(await Promise.all(doubtful.map(async (place) => [place, await nearWords(readings[place])])));
      const likely = texts.map((text, place) => (unknown.includes(place) && near.get(place)[0]) || text);
      const queries = new Map(doubtful.flatMap((place) => near.get(place).map((word) => [likely.with(place, word).join(" "), word])));
      return Promise.all([...queries].map(([each, word]) => tried(each, word)));
    }

    // Queries with a word or two as an author: doubtful ones, or else the whole query.
    async function asAuthors(doubtful) {
      const suggestions = [];
      for (const [first, last] of [...pairs(leading), ...leading.map((place) => [place, place])]) {
        const text = texts.slice(first, last + 1).join(" ");
        const fits = [first, last].some(isDoubtful) === doubtful && (doubtful || last - first + 1 === texts.length);
        if (fits && !text.includes("*") && (await index.fields.items("author", text)).length) {
          suggestions.push(await replacing(first, last, written({ kind: "author", text })));
        }
      }
      return suggestions;
    }

    // Queries with two words as one, if that finds other items: TREEBANK for "tree bank".
    async function closedUp() {
      const [suggestions, had] = [[], new Set(found)];
      for (const [first, last] of pairs(leading)) {
        const closed = texts[first] + texts[last];
        const alone = /^\p{L}+$/u.test(closed) ? (await index.word(index.lexicon.keys(closed)))?.alone : null;
        if ((alone ?? null) === null || !readings[first].sought || !readings[last].sought) continue;
        const each = await replacing(first, last, (await index.terms.rows([alone]))[0][0]);
        if (each.found.some((item) => !had.has(item))) suggestions.push(each);
      }
      return suggestions;
    }

    const withOneFewer = () => readings.flatMap((dropped, place) => (dropped.sought ? [{
      query: texts.toSpliced(place, 1).join(" "), word: dropped.text, items: matches(readings.toSpliced(place, 1)).length,
    }] : []));

    async function related(place) {
      const key = readings[place].key ?? index.lexicon.key(readings[place].text);
      const [terms, longForms] = [(await index.related.get(key)) ?? [], await index.longFormsOf(key)];
      return Promise.all([
        ...terms.map((term) => replacing(place, place, asWords(term), term)),
        ...(longForms[0]?.[1] ? [] : longForms).map(([text]) => replacing(place, place, `"${text}"`)),
      ]);
    }

    const [narrower, authors, closed, likely, others, ...relations] = await Promise.all([
      withCoTerms(), asAuthors(true), closedUp(), respelt(), asAuthors(false), ...leading.map(related),
    ]);
    const isMore = ({ items }) => items > found.length;
    return {
      narrower: mostItems(narrower, rules.coTerms),
      didYouMean: [...authors, ...closed, ...likely].filter(isMore).slice(0, rules.otherSuggestions),
      broader: found.length ? [] : mostItems(withOneFewer(), rules.otherSuggestions),
      seeAlso: mostItems([...relations.flat(), ...closed.filter((each) => !isMore(each)), ...others], rules.otherSuggestions),
    };
  }

  return { suggest };
});
