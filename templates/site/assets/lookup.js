// The items that meet a query, in order: search/ranking.py, for the browser.
"use strict";

permuterm.lookup = (() => {
  const { fold, query: { matches, counted } } = permuterm;
  const MOST_HEADINGS = 3;

  // `items` are numbers, best first, and `terms` those to look under in print. Suggestions need more of the
  // index, so they come when asked for.
  async function search(index, query) {
    const readings = await index.language.read(query);
    const found = matches(readings);
    const bound = boundTerms(readings.filter((each) => each.sought));
    const terms = [...bound.slice(0, MOST_HEADINGS), ...readings.flatMap((each) => each.alone ?? [])];
    return {
      readings: readings.flatMap((each) => each.inner ?? each),
      items: await ranked(index, readings, bound, found),
      nearest: found.length || readings.some((each) => !each.isWord) ? [] : nearest(index, readings),
      terms: [...new Set(terms)],
      suggest: () => index.suggestions.suggest(query, readings, found),
    };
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
    const length = sought.reduce((sum, each) => sum + each.length, 0);
    found.forEach((item, n) => tiers[2 * (lengths[n] > length) + !binding.has(item)].push(item));
    return tiers.flat();
  }

  // The items with most of the words, where a rare word counts for more.
  function nearest(index, readings) {
    const scores = new Map();
    for (const { items } of readings) {
      for (const item of items) scores.set(item, (scores.get(item) ?? 0) + Math.log(1 + index.size / items.size));
    }
    return [...scores].sort((a, b) => b[1] - a[1] || a[0] - b[0]).slice(0, index.rules.nearestItems).map(([item]) => item);
  }

  return { search };
})();
