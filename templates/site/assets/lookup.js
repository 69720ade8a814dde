// Ranking, and what to try next: reports/lookup/search.py, for the browser.
"use strict";

permuterm.lookup = (() => {
  const { fold, words: { isNumber }, query: { readQuery, matches, MOST_WORDS } } = permuterm;
  const LONG = 10;
  const MOST_LEFT = 0.9; // a co-term that leaves more of the result does not narrow it
  const SAMPLE = 2000; // items enough to show which co-terms are widely shared
  const [CO_TERMS, OTHER_SUGGESTIONS] = [12, 4];
  const [RARE, FAR_COMMONER] = [2, 20]; // a word in so few titles may be a slip, if one like it is so much commoner
  const [MOST_RESPELT, NEAREST, MOST_HEADINGS] = [5, 12, 3];

  // `items` are numbers, best first, and `terms` those to look under in print. Suggestions need more of the
  // index, so they come when asked for.
  async function search(index, query) {
    const readings = await readQuery(index, query);
    const found = matches(readings);
    async function suggest() {
      const [narrower, didYouMean, seeAlso] = await Promise.all([
        narrowed(index, query, readings, found), respelt(index, readings, found.length), related(index, readings),
      ]);
      return {
        narrower: mostItems(narrower, CO_TERMS),
        didYouMean: didYouMean.slice(0, OTHER_SUGGESTIONS),
        broader: found.length ? [] : mostItems(broadened(readings), OTHER_SUGGESTIONS),
        seeAlso: mostItems(seeAlso, OTHER_SUGGESTIONS),
      };
    }
    const bound = boundTerms(readings.filter((each) => each.sought));
    const terms = [...bound.slice(0, MOST_HEADINGS), ...readings.flatMap((each) => each.alone ?? [])];
    return { readings, items: await ranked(index, readings, bound, found), terms: [...new Set(terms)], suggest };
  }

  // The terms that hold several words of the query.
  function boundTerms(readings) {
    const distinct = new Map(readings.map((each) => [each.key ?? fold(each.text), each.terms]));
    return [...counted(distinct.values())].filter(([, words]) => words > 1).map(([term]) => term);
  }

  // Titles that say no more than the query, then those that bind its words in a term, each by merit.
  async function ranked(index, readings, bound, found) {
    if (!found.length) return found;
    const sought = readings.filter((each) => each.sought);
    const terms = [...bound, ...sought.flatMap((each) => each.named ?? [])];
    const [together, lengths] = await Promise.all([index.itemsWith(terms), index.lengths.rows(found)]);
    const [binding, tiers] = [new Set(together), [[], [], [], []]];
    found.forEach((item, n) => tiers[2 * (lengths[n] > sought.length) + !binding.has(item)].push(item));
    return tiers.flat();
  }

  // A term's words are found inside phrases too, so each is tried for the count that a reader would get.
  async function narrowed(index, query, readings, found) {
    if (found.length < LONG || readings.length > MOST_WORDS / 2) return [];
    const sample = found.filter((_, n) => n % (1 + Math.floor(found.length / SAMPLE)) === 0);
    const shared = [...counted(await index.ranks.rows(sample))].sort((a, b) => b[1] - a[1]).slice(0, 10 * CO_TERMS);
    const ranks = shared.filter(([, count]) => count <= MOST_LEFT * sample.length).map(([rank]) => rank);
    const waiting = (await index.terms.rows(ranks)).filter(([, primary]) => primary).map(([term]) => term);
    const offered = new Map(); // by their words: after LEUKEMIA, ACUTE and ACUTE-LEUKEMIA are one suggestion
    while (waiting.length && offered.size < CO_TERMS) {
      const next = waiting.splice(0, CO_TERMS - offered.size).map((term) => tried(index, `${query} ${term}`, term));
      for (const each of await Promise.all(next)) {
        const narrows = each.items > 0 && each.items <= MOST_LEFT * found.length;
        if (narrows && !offered.has(each.keys)) offered.set(each.keys, each);
      }
    }
    return [...offered.values()];
  }

  // Queries in which doubtful words give way to likely ones. Unknown words must all go at once.
  async function respelt(index, readings, found) {
    const unknown = readings.filter((each) => each.status === "unknown");
    const doubtful = unknown.length ? unknown : readings.filter((each) => each.key && (each.items.size <= RARE || !found));
    if (doubtful.length > MOST_RESPELT) return [];
    const near = new Map(await Promise.all(doubtful.map(async (each) => [each, await nearWords(index, each)])));
    const words = readings.map((each) => (unknown.includes(each) && near.get(each)[0]) || each.text);
    const queries = new Map(doubtful.flatMap((each) => (
      near.get(each).map((word) => [words.with(readings.indexOf(each), word).join(" "), word])
    )));
    const all = await Promise.all([...queries].map(([query, word]) => tried(index, query, word)));
    return all.filter(({ items }) => items > found);
  }

  // Commoner words a slip or two away: the nearest, and among those the most used, first.
  async function nearWords(index, { text, key, items }) {
    const word = fold(text);
    if (word.endsWith("*") || isNumber(word) || word.length < 3) return [];
    const most = word.length < 6 || key ? 1 : 2;
    const candidates = (await index.spellings.beginning(""))
      .filter(([other]) => Math.abs(other.length - word.length) <= most)
      .map(([other, keys]) => ({ other, keys, slips: distance(word, other) }))
      .filter(({ slips }) => slips <= most);
    const uses = ({ keys }) => Math.max(...keys.map(([, count]) => count));
    const byKey = new Map();
    for (const { other } of candidates.sort((a, b) => a.slips - b.slips || uses(b) - uses(a)).slice(0, NEAREST)) {
      const entry = await index.word(index.lexicon.keys(other));
      if (entry?.items.length > FAR_COMMONER * items.size && !byKey.has(entry.key)) byKey.set(entry.key, other);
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

  function broadened(readings) {
    return readings.filter((each) => each.sought).map((dropped) => {
      const others = readings.filter((each) => each !== dropped);
      return { query: others.map((each) => each.text).join(" "), word: dropped.text, items: matches(others).length };
    });
  }

  async function related(index, readings) {
    const words = readings.map((each) => each.text);
    const lists = readings.slice(0, MOST_RESPELT).map(async ({ key, text }, place) => {
      const terms = (await index.related.get(key ?? index.lexicon.key(text))) ?? [];
      return Promise.all(terms.map((term) => tried(index, words.with(place, term).join(" "), term)));
    });
    return (await Promise.all(lists)).flat();
  }

  async function tried(index, query, word) {
    const readings = await readQuery(index, query);
    const keys = [...new Set(readings.map((each) => each.key))].sort().join(" ");
    return { query, word, keys, items: matches(readings).length };
  }

  function mostItems(suggestions, count) {
    const order = (a, b) => b.items - a.items || (a.word > b.word) - (a.word < b.word);
    return suggestions.filter(({ items }) => items).sort(order).slice(0, count);
  }

  function counted(lists) {
    const counts = new Map();
    for (const list of lists) for (const value of list) counts.set(value, (counts.get(value) ?? 0) + 1);
    return counts;
  }

  return { search };
})();
