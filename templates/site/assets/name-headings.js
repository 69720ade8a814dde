// The headings that a name stands under: "van Raan" under VANRAAN AFJ, "Garfield, Eugene" under GARFIELD E.
"use strict";

// Its value is a promise, which permuterm.load waits for.
permuterm.loaded("name-headings", (async () => {
  const [{ starts, spelledUmlaut, particles }, Table, { wordsOf, divisions, forenamesFit }] =
    await Promise.all(["names/index", "table", "personal-names"].map(permuterm.load));
  const keyOf = (words) => words.join("").replace(new RegExp(spelledUmlaut, "g"), "");
  const areParticles = (words) => words.every((word) => particles.includes(word));
  const tableOf = (part) => new Table(`names/${part}`, starts[part] ?? []);

  // The [heading, address] of each that fits the name, those with just its initials first.
  async function fitting(part, text) {
    const table = tableOf(part);
    for (const [surname, forenames] of divisions(text).filter((division) => isLikely(division, text))) {
      const typed = forenames.flatMap((word) => (word.length < 4 && text.includes(word.toUpperCase()) ? [...word] : word));
      const found = ((await table.get(keyOf(surname))) ?? []).filter(([heading]) => forenamesFit(typed, forenamesOf(heading)));
      const isExact = ([heading]) => [initials(typed), typed.join("")].includes(initials(forenamesOf(heading)));
      if (found.length) return found.sort((one, other) => isExact(other) - isExact(one));
    }
    return [];
  }

  // The first heading whose surname begins with the text: "van Ra" begins VANRAAN, but "Smith S" not SMITHSON.
  async function beginning(part, text) {
    const words = wordsOf(text);
    if (text.includes(",") || !areParticles(words.slice(0, -1))) return undefined;
    const [key, headings] = (await tableOf(part).firstFrom(keyOf(words))) ?? [];
    return key?.startsWith(keyOf(words)) ? headings[0] : undefined;
  }

  // "van Rossum" is not VAN R.
  function isLikely([surname, forenames], text) {
    return text.includes(",") || !areParticles(surname) || forenames.join("").length < 3;
  }

  // Of "van Eck, Nees Jan", or as letters of "VANECK NJ".
  function forenamesOf(heading) {
    if (heading.includes(",")) return wordsOf(heading.slice(heading.indexOf(",")));
    const last = heading.includes(" ") ? wordsOf(heading.split(" ").at(-1)).join("") : "";
    return last.length > 5 ? [last] : [...last];
  }

  const initials = (words) => words.map((word) => word[0]).join("");

  return { fitting, beginning };
})());
