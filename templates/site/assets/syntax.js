// The query language: search/query_syntax.py, for the browser. Its patterns and messages come from the build.
"use strict";

permuterm.loaded("syntax", (rules) => {
  const { pattern } = permuterm.words;
  const TOKEN = pattern(Object.entries(rules.patterns).map(([kind, each]) => `(?<${kind}>${each})`).join("|"), "y");
  const caseless = Object.fromEntries(Object.entries(rules.caseless).map(([name, each]) => [name, pattern(`^(?:${each})`, "i")]));

  function mistake(name, text = "") {
    const [message, hint] = rules.mistakes[name];
    const sentence = `${message.replace("{}", () => text)}; ${hint}.`;
    return new RangeError(sentence.replace(/^[a-z](?![a-z]*:)/, (letter) => letter.toUpperCase()));
  }

  // A query that means the same as a node, and that may stand beside other words.
  function written({ kind, text, parts }) {
    if (kind === "all" || kind === "any") return `(${parts.map(written).join(kind === "all" ? " " : " OR ")})`;
    if (kind === "not") return `NOT ${written(parts[0])}`;
    if (rules.fields.includes(kind)) return text.includes(" ") ? `${kind}:"${text}"` : `${kind}:${text}`;
    return kind === "phrase" ? `"${text}"` : text;
  }

  const conditions = (node) => (node.kind === "all" ? node.parts : [node]);
  const isPlain = (query) => tokens(query).every(({ kind, text }) => kind === "word" && !text.startsWith("*"));
  const asWords = (text) => text.split(pattern(rules.notInWords)).filter(Boolean)
    .map((word) => (["AND", "OR", "NOT"].includes(word) ? word[0] + word.slice(1).toLowerCase() : word)).join(" ");

  function tokens(query) {
    const found = [];
    for (let rest = query.trim(), openInWords = 0; rest; rest = rest.slice(found.at(-1).text.length).trimStart()) {
      TOKEN.lastIndex = 0;
      let [kind, text] = Object.entries(TOKEN.exec(rest).groups).find(([, each]) => each);
      const field = kind === "word" && text.match(caseless.field)?.[0];
      if (field && field !== text) [kind, text] = ["field", field];
      else if (field && !["word", "phrase"].includes(found.at(-1)?.kind)) throw mistake("no_value", text);
      else if (kind === "word" && caseless.false_field.test(text)) throw mistake("false_field", text.match(caseless.false_field)[0]);
      if (kind === "word" || (kind === "close" && openInWords)) {
        let end = 0;
        for (; end < text.length && (text[end] !== ")" || openInWords); end++) openInWords += (text[end] === "(") - (text[end] === ")");
        [kind, text] = ["word", text.slice(0, end)];
      }
      found.push({ kind, text });
    }
    return found;
  }

  // The conditions that an item must all meet. NOT binds tightest, and OR loosest.
  function parse(query) {
    const waiting = tokens(query);
    const next = (operator) => waiting[0]?.kind === "operator" && waiting[0].text === operator;
    const ended = () => !waiting.length || waiting[0].kind === "close";

    function take(operator) {
      if (!next(operator)) return false;
      waiting.shift();
      if (ended()) throw mistake("nothing_after", operator);
      return true;
    }

    function alternatives(field, depth) {
      const parts = [];
      do parts.push(all(field, depth));
      while (take("OR"));
      return parts.length === 1 ? parts[0] : { kind: "any", parts };
    }

    function all(field, depth) {
      const parts = [...conditions(one(field, depth))];
      while (!ended() && !next("OR")) {
        take("AND");
        parts.push(...conditions(one(field, depth)));
      }
      return parts.length === 1 ? parts[0] : { kind: "all", parts };
    }

    function one(field, depth) {
      if (depth > rules.deepest) throw mistake("too_deep");
      if (take("NOT")) return { kind: "not", parts: [one(field, depth + 1)] };
      const { kind, text } = waiting.shift();
      if (kind === "operator") throw mistake("nothing_before", text);
      if (kind === "close") throw mistake("unopened_bracket");
      if (kind === "open") return bracketed(field, depth + 1);
      if (kind === "field") {
        if (field || ["close", "operator"].includes(waiting[0].kind)) throw mistake(field ? "field_in_field" : "no_value", text);
        return one(text.slice(0, -1).toLowerCase(), depth);
      }
      if (kind === "phrase" && !/.["“”]$/su.test(text)) throw mistake("unclosed_phrase", text.slice(1));
      return { kind: field || kind, text: kind === "phrase" ? text.slice(1, -1).trim().replace(/\s+/g, " ") : text };
    }

    function bracketed(field, depth) {
      if (waiting[0]?.kind === "close") throw mistake("empty_brackets");
      const inner = waiting.length && alternatives(field, depth);
      if (!waiting.shift()) throw mistake("unclosed_bracket");
      return inner;
    }

    if (!waiting.length) throw mistake("no_word", query);
    const tree = alternatives("", 0);
    if (waiting.length) throw mistake("unopened_bracket");
    return conditions(tree);
  }

  return { parse, conditions, written, isPlain, asWords, mistake, caseless };
});
