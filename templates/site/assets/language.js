// The items that meet each condition of a query: search/query_language.py, for the browser.
"use strict";

permuterm.loaded("language", (rules, index) => {
  const { fold, query: { readQuery, reading, matches, split, checkLength } } = permuterm;
  const { parse, conditions, written, mistake } = index.syntax;
  const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

  // A reading of each plain word, and then of each other condition. An item must meet them all.
  async function read(query) {
    checkLength(index, split(index, query));
    const readings = await readAll(parse(query));
    if (!readings.length) throw mistake("no_word", query);
    return readings;
  }

  async function readAll(parts) {
    const [words, others] = [[], []];
    for (const part of parts) {
      const named = part.kind === "word" && (await index.fields.named(part.text));
      if (part.kind === "word" && !named) words.push(part.text);
      else others.push(named ? whole(part, named) : await condition(part));
    }
    const readings = split(index, words.join(" ")).length ? await readQuery(index, words.join(" ")) : [];
    return [...(await Promise.all(readings.map(withLongForm))), ...others];
  }

  async function condition(node) {
    if (node.kind === "phrase") return { ...whole(node, await phrase(node.text)), length: split(index, node.text).length };
    if (!node.parts) return whole(node, await index.fields.items(node.kind, node.text));
    const groups = [];
    for (const part of node.parts) groups.push(await group(part));
    const found = new Set(groups.flatMap(matches));
    const items = node.kind === "not" ? [...Array(index.size).keys()].filter((item) => !found.has(item)) : [...found];
    return { ...whole(node, items), inner: groups.flat().flatMap((each) => each.inner ?? each), length: Number(node.kind === "any") };
  }

  // One side of an OR, or what a NOT excludes. To drop either would change what is asked.
  async function group(node) {
    const readings = await readAll(conditions(node));
    if (!readings.some((each) => each.sought)) throw mistake(readings.length ? "only_stopped" : "no_word", written(node));
    return readings;
  }

  function whole(node, items) {
    return { ...reading(written(node), items.length ? "found" : "unknown", { items }), isWord: false, length: 0 };
  }

  async function withLongForm(each) {
    const [longForm] = (await index.longFormsOf(each.key)).find(([, sure]) => sure) ?? [];
    const items = longForm && new Set([...each.items, ...(await phrase(longForm))]);
    return items?.size > each.items.size ? { ...each, items, longForm } : each;
  }

  // The items whose titles have these words together and in order, in any spelling or number.
  async function phrase(text) {
    const typed = split(index, text);
    if (!typed.length) throw mistake("no_word", `"${text}"`);
    const pattern = new RegExp(` ${(await Promise.all(typed.map(spellings))).join(" ")} `, "u");
    return (await index.titles.all()).flatMap((title, item) => (pattern.test(title) ? [item] : []));
  }

  async function spellings({ text, truncated, openStart }) {
    if (truncated || openStart) return (openStart ? "\\S*" : "") + escaped(fold(text)) + (truncated ? "\\S*" : "");
    const keys = index.lexicon.keys(text);
    const entry = index.lexicon.status(keys[0]) !== "stop" && (await index.word(keys));
    return `(?:${[fold(text), ...(entry ? await index.spelt(entry.key) : [])].map(escaped).join("|")})`;
  }

  return { read };
});
