// The look-up's index, read from assets/search/ a shard at a time. Lists of numbers are ascending.
//
//   by word:   words      key -> its terms, its items, the term that is this word alone, items that stop it
//              spellings  a word as titles write it -> [key, uses] for each key that it files under
//              bonds      "vitamin a" -> the items that bind these two words
//              related    key -> the terms that "see also" leads to
//              longForms  an acronym -> [phrase, whether it is surely meant]
//              keyed      an author, journal, year, type, DOI or code -> its items
//   by number: terms      text, whether it is a primary term, address
//              postings   the items of a term
//              items      what a result shows; ranks, the terms of an item; lengths, how many words it has
//              titles     its title as folded words
"use strict";

permuterm.tables = (() => {
  // A list is stored as the step from each number to the next.
  function summed(steps) {
    let sum = 0;
    return steps.map((step) => (sum += step));
  }

  class Index {
    static async open() {
      const names = ["syntax", "fields", "language", "suggestions"]; // each is made from the rules, and those before it
      const [data, Table, ...makers] = await Promise.all(["search/index", "table", ...names].map((name) => permuterm.load(name)));
      const index = new Index(data, Table);
      names.forEach((name, n) => (index[name] = makers[n](data.rules, index)));
      return index;
    }

    constructor({ starts, size, rules, lexicon }, Table) {
      Object.assign(this, { size, rules });
      this.lexicon = new permuterm.words.Lexicon(lexicon);
      for (const [name, firsts] of Object.entries(starts)) this[name] = new Table(`search/${name}`, firsts);
    }

    // The first of these keys that the edition has.
    async word(keys) {
      for (const key of keys) {
        const row = await this.words.get(key);
        if (row) return { key, terms: summed(row[0]), items: summed(row[1]), alone: row[2], plain: summed(row[3]) };
      }
      return null;
    }

    async wordsSpelt(start, fits = () => true) {
      const rows = (await this.spellings.beginning(start)).filter(([text]) => fits(text));
      const keys = new Set(rows.flatMap(([, uses]) => uses.map(([key]) => key)));
      return (await Promise.all([...keys].map((key) => this.word([key])))).filter(Boolean);
    }

    // The ways in which titles write a word.
    async spelt(key) {
      return (await this.spellings.all()).filter(([, keys]) => keys.some(([each]) => each === key)).map(([text]) => text);
    }

    async longFormsOf(key) {
      return (key && (await this.longForms.get(key))) || [];
    }

    async field(key) {
      return summed((await this.keyed.get(key)) ?? []);
    }

    async fieldsBeginning(start) {
      return (await this.keyed.beginning(start)).map(([key, steps]) => [key, summed(steps)]);
    }

    async bond(first, second) {
      return summed((await this.bonds.get(`${first} ${second}`)) ?? []);
    }

    async itemsWith(terms) {
      return (await this.postings.rows(terms)).flatMap(summed);
    }
  }

  return { Index };
})();
