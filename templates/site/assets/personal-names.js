// Reading a name as a reader types it: search/field_search.py, for the browser.
"use strict";

permuterm.loaded("personal-names", (() => {
  const wordsOf = (text) => permuterm.fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];

  // The ways to divide a name into surname and forenames. Either may come first, unless a comma tells.
  function divisions(text) {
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

  return { wordsOf, divisions, forenamesFit };
})());
