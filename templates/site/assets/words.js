// A reader's words in the form that title words have: words/tokens.py and words/lexicon.py, for the browser.
"use strict";

permuterm.words = (() => {
  const { fold } = permuterm;
  const GREEK_NAMES = ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    + "sigma sigma tau upsilon phi chi psi omega").split(" ");
  const GREEK = "αβγδεζηθικλμνξοπρςστυφχψω";
  const SCRIPTS = [
    "\u3005\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\u{20000}-\u{3134f}",
    "\u3041-\u3096",
    "\u30a1-\u30fa\u30fc",
    "\u0e01-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1780-\u17d3",
  ];
  const MARKS = "\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u064b-\u065f\u0670\u0900-\u0963\u0966-\u0dff\u0f71-\u0fbc";
  const UNSPACED = new RegExp(`^[${SCRIPTS.join("")}]`, "u");
  const LETTER = `(?:(?![${SCRIPTS.join("")}])[\\p{L}\\p{N}])`;
  const WORD = new RegExp([
    `(?<unspaced>${SCRIPTS.map((script) => `[${script}]+`).join("|")})`,
    `(?<dotted>(?:Ph|[A-Za-z])(?:\\.[A-Za-z])+(?!${LETTER})\\.?)`, // U.S.A.
    `[A-Z](?:\\+\\+|#|&[A-Z]{1,2})(?!${LETTER})`, // C++, R&D
    `${LETTER}(?:${LETTER}|[${MARKS}]|(?<=\\d)[.,/](?=\\d)|'(?=${LETTER}))*`,
  ].join("|"), "gu");
  const ELIDED = /^(?:[cdjlmnst]|qu|jusqu|un|(?:a|da|de|ne|su)ll)'(?=[aeiouyhàâéèêîïôœ][\p{L}\p{N}])/iu;
  const GREEK_LETTER = /((?<![Ͱ-Ͽἀ-῿])(?:[αβγδ]{2}|[Α-ΡΣ-Ωα-ω])(?![Ͱ-Ͽἀ-῿]))/u;
  const MICRO_UNIT = /^[\d.,]*μ(?:[gLlmMsSVAFWT]|mol|Ci|Gy|Sv|Eq|IU)\d?$/u;
  const NOT_PLURAL = /(?:ss|us|is|ics)$/;
  const ENDINGS = Object.entries({
    sses: ["ss", "sse"], uses: ["use", "us"], ches: ["ch", "che"], shes: ["sh"], doses: ["dose", "dosis"],
    ses: ["sis", "se", "s"], ies: ["y", "ie"], xes: ["x", "xe"], oes: ["oe", "o"], s: [""],
  });
  const NUMBERS = { headings: "accept", "co-terms": "semi-stop", omit: "stop" };

  const isUnspaced = (word) => UNSPACED.test(word);
  const isNumber = (key) => /^(?:[\d.,/]+(?:s|st|nd|rd|th)?|(?=[ivx]{2})x{0,3}(?:ix|iv|v?i{0,3}))$/.test(key);
  const isLetter = (key) => /^\p{L}$/u.test(key) && key < "\u0900";

  // Each word, and whether a hyphen joins it to the one before.
  function tokens(text) {
    const plain = text.replace(/[\u00ad\u200c\u200d\u2060\ufeff]/g, "").replace(/[™®©℠\u200b]/g, " ")
      .replace(/[‐‑‒–−]/g, "-").replace(/[’‘ʼʻ\u02b9\u0374´`′]/g, "'").replaceAll("∆", "Δ").normalize("NFKC").replaceAll("(s)", "")
      .replace(/\b(?:ca?|fl)\.(?=\d{3,4}s?(?![\w>+]))/g, "");
    const found = [];
    let end = 0;
    for (const { 0: word, index, groups } of plain.matchAll(WORD)) {
      const joined = found.length > 0 && ["-", "+-"].includes(plain.slice(end, index));
      end = index + word.length;
      if (groups.unspaced) {
        found.push(...word.split(/(?<!目)的/).filter(Boolean).flatMap(pairs).map((text) => ({ text, hyphenated: false })));
      } else {
        const pieces = groups.dotted ? [word.replaceAll(".", "")] : parts(word);
        found.push(...pieces.map((text, n) => ({ text, hyphenated: joined || n > 0 })));
      }
    }
    return found;
  }

  function parts(written) {
    if (/n't$/i.test(written)) return ["not"];
    const word = written.replace(/'(?:s|re|ve|ll|d|m)$/i, "").replace(ELIDED, "");
    if (word === "ß") return ["beta"];
    if (MICRO_UNIT.test(word)) return [word];
    const named = (letters) => Array.from(letters.toLowerCase(), (letter) => GREEK_NAMES[GREEK.indexOf(letter)]);
    return word.split(GREEK_LETTER)
      .flatMap((piece, n) => (n % 2 ? named(piece) : piece.replace(/^'+|'+$/g, "")))
      .filter((part) => /[\p{L}\p{N}]/u.test(part));
  }

  // A script without spaces is indexed as overlapping pairs of characters.
  function pairs(run) {
    if (/^[\u30a1-\u30fc]/.test(run)) return [run];
    if (/^[\u3041-\u3096]$/.test(run)) return [];
    const characters = run.match(/.\p{M}*/gu);
    return characters.length === 1 ? characters : characters.slice(1).map((second, n) => characters[n] + second);
  }

  // From rules such as "-haem- -hem-", in which a hyphen stands for the rest of a word.
  function respeller(lines) {
    const rules = lines.map((line) => line.match(/^(-?)([a-z]+)(-?)(?:\s+-?([a-z]+))?/));
    const replacements = new Map(rules.map(([, , british, , american]) => [british, american ?? british]));
    const patterns = rules.sort((a, b) => b[2].length - a[2].length)
      .map(([, before, british, after]) => (before ? "" : "^") + british + (after ? "" : before ? "$" : "(?=s?$)"));
    const pattern = new RegExp(patterns.join("|") || "(?!)", "g");
    return (word) => word.replace(pattern, (piece) => replacements.get(piece));
  }

  class Lexicon {
    constructor(rules) {
      for (const name of ["plurals", "corrections", "rulings"]) this[name] = new Map(rules[name]);
      for (const name of ["distinct", "fullStop", "semiStop", "foreign"]) this[name] = new Set(rules[name]);
      this.american = respeller(rules.spellings);
      this.joinPlurals = rules.joinPlurals;
      this.numbers = NUMBERS[rules.numbers];
    }

    key(word) {
      const key = this.distinct.has(fold(word)) ? fold(word) : this.american(fold(word));
      const corrected = [key, ...this.#filesWith(key)].find((written) => this.corrections.has(written));
      return this.corrections.get(corrected) ?? key;
    }

    // The keys that a word may be filed under, the likeliest first.
    keys(word) {
      const key = this.key(word);
      const others = [...this.#filesWith(key), ...(this.joinPlurals ? this.#plurals(key) : [])];
      return [key, ...others.filter((other) => !this.distinct.has(other))];
    }

    status(key) {
      const forms = [key, ...this.#singulars(key)];
      const ruled = forms.find((form) => this.rulings.has(form));
      if (ruled) return this.rulings.get(ruled);
      if (this.fullStop.has(key)) return "stop";
      if (forms.some((form) => this.semiStop.has(form))) return "semi-stop";
      if (isNumber(key)) return this.numbers;
      return isLetter(key) ? "semi-stop" : "accept";
    }

    #filesWith(key) {
      return this.joinPlurals && !this.distinct.has(key) ? this.#singulars(key) : [];
    }

    #singulars(word) {
      if (this.plurals.has(word)) return this.plurals.get(word);
      if (!word.endsWith("s") || NOT_PLURAL.test(word)) return [];
      const [ending, singulars] = ENDINGS.find(([ending]) => word.endsWith(ending));
      return singulars.map((singular) => word.slice(0, -ending.length) + singular)
        .filter((singular) => singular.length >= 3 && !/^\d+$/.test(singular));
    }

    #plurals(word) {
      const irregular = [...this.plurals].filter(([, singulars]) => singulars[0] === word).map(([plural]) => plural);
      const regular = [`${word}s`, `${word}es`, `${word.slice(0, -1)}ies`, `${word.slice(0, -2)}es`];
      return [...irregular, ...regular.filter((plural) => this.#singulars(plural).includes(word))];
    }
  }

  return { tokens, isUnspaced, isNumber, Lexicon };
})();
