// A reader's words in the form that title words have: words/tokens.py and words/lexicon.py, for the browser.
"use strict";

permuterm.words = (() => {
  const { fold } = permuterm;
  const NUMBERS = { headings: "accept", "co-terms": "semi-stop", omit: "stop" };
  let rules; // from the build, with the first Lexicon

  // One of Python's patterns, in which \w is any letter or digit.
  function pattern(source, flags = "") {
    const word = "\\p{L}\\p{N}_";
    const wide = source.replace(/\[(?:\\.|[^\]])*\]|\\./g, (piece) => (piece === "\\w" ? `[${word}]` : piece.replace("\\w", word)));
    return new RegExp(wide, `u${flags}`);
  }

  function compiled({ greek, typography, scripts, marks, patterns }) {
    const letter = `(?:(?![${scripts.join("")}])[\\p{L}\\p{N}])`;
    const word = new RegExp([
      `(?<unspaced>${scripts.map((script) => `[${script}]+`).join("|")})`,
      `(?<dotted>(?:Ph|[A-Za-z])(?:\\.[A-Za-z])+(?!${letter})\\.?)`, // U.S.A.
      `[A-Z](?:\\+\\+|#|&[A-Z]{1,2})(?!${letter})`, // C++, R&D
      `${letter}(?:${letter}|[${marks}]|(?<=\\d)[.,/](?=\\d)|'(?=${letter}))*`,
    ].join("|"), "gu");
    return {
      greek, typography, word,
      unspaced: pattern(`^[${scripts.join("")}]`),
      elided: pattern(`^${patterns.elided}`, "i"),
      of: pattern(patterns.of),
      circa: pattern(patterns.circa, "g"),
      clitic: pattern(patterns.clitic, "i"),
      number: pattern(`^(?:${patterns.number})$`),
      greekLetter: pattern(patterns.greekLetter),
      microUnit: pattern(`^${patterns.microUnit}$`),
    };
  }

  const isUnspaced = (word) => rules.unspaced.test(word);
  const isNumber = (key) => rules.number.test(key);
  const isLetter = (key) => /^\p{L}$/u.test(key) && key < "\u0900";

  // Each word, and whether a hyphen joins it to the one before.
  function tokens(text) {
    const plain = Array.from(text, (sign) => rules.typography[sign] ?? sign).join("").normalize("NFKC")
      .replaceAll("(s)", "").replace(rules.circa, "");
    const found = [];
    let end = 0;
    for (const { 0: word, index, groups } of plain.matchAll(rules.word)) {
      const joined = found.length > 0 && ["-", "+-"].includes(plain.slice(end, index));
      end = index + word.length;
      if (groups.unspaced) {
        found.push(...word.split(rules.of).filter(Boolean).flatMap(pairs).map((text) => ({ text, hyphenated: false })));
      } else {
        const pieces = groups.dotted ? [word.replaceAll(".", "")] : parts(word);
        found.push(...pieces.map((text, n) => ({ text, hyphenated: joined || n > 0 })));
      }
    }
    return found;
  }

  function parts(written) {
    if (/n't$/i.test(written)) return ["not"];
    const word = written.replace(rules.clitic, "").replace(rules.elided, "");
    if (word === "ß") return ["beta"];
    if (rules.microUnit.test(word)) return [word];
    const named = (letters) => Array.from(letters.toLowerCase(), (letter) => rules.greek[letter]);
    return word.split(rules.greekLetter)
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
    const parsed = lines.map((line) => line.match(/^(-?)([a-z]+)(-?)(?:\s+-?([a-z]+))?/));
    const replacements = new Map(parsed.map(([, , british, , american]) => [british, american ?? british]));
    const patterns = parsed.sort((a, b) => b[2].length - a[2].length)
      .map(([, before, british, after]) => (before ? "" : "^") + british + (after ? "" : before ? "$" : "(?=s?$)"));
    const any = new RegExp(patterns.join("|") || "(?!)", "g");
    return (word) => word.replace(any, (piece) => replacements.get(piece));
  }

  class Lexicon {
    constructor(given) {
      rules = compiled(given.tokens);
      for (const name of ["joinPlurals", "endings", "notPlural", "shortestSingular"]) this[name] = given[name];
      for (const name of ["plurals", "corrections", "rulings"]) this[name] = new Map(given[name]);
      for (const name of ["distinct", "fullStop", "semiStop", "foreign"]) this[name] = new Set(given[name]);
      this.american = respeller(given.spellings);
      this.numbers = NUMBERS[given.numbers];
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
      if (!word.endsWith("s") || this.notPlural.some((ending) => word.endsWith(ending))) return [];
      const [ending, singulars] = this.endings.find(([ending]) => word.endsWith(ending));
      return singulars.map((singular) => word.slice(0, -ending.length) + singular)
        .filter((singular) => singular.length >= this.shortestSingular && !/^\d+$/.test(singular));
    }

    #plurals(word) {
      const irregular = [...this.plurals].filter(([, singulars]) => singulars[0] === word).map(([plural]) => plural);
      const regular = [`${word}s`, `${word}es`, `${word.slice(0, -1)}ies`, `${word.slice(0, -2)}es`];
      return [...irregular, ...regular.filter((plural) => this.#singulars(plural).includes(word))];
    }
  }

  return { pattern, tokens, isUnspaced, isNumber, Lexicon };
})();
