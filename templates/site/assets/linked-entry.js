// Showing the whole of the entry that a link has led to, under its heading.
"use strict";

permuterm.loaded("linked-entry", (wording) => {
  const columns = [...document.querySelectorAll(".column")];
  const linesOf = (column) => [...column.children].filter((line) => !line.matches("template"));
  let undoing = [];

  function add(line) {
    undoing.push(() => line.remove());
    return line;
  }

  // A link may lead to entry 37 of an author whose name is far above, so the name is repeated over it.
  function repeatHeading(entry) {
    const lines = linesOf(entry.parentElement);
    const heading = lines.slice(0, lines.indexOf(entry)).findLast((line) => line.matches("h3, .continued.i0"));
    if (!heading || heading.nextElementSibling === entry) return;
    const line = Object.assign(document.createElement("p"), { className: "under", ariaHidden: "true" });
    line.append(heading.querySelector("b")?.textContent ?? "");
    entry.before(add(line));
  }

  // Of the lines after an entry's first, those that are its own, and whether it ends among them.
  function own(lines) {
    const end = lines.findIndex((line) => line.matches("[id], .blank, .onward"));
    return end < 0 ? [lines, false] : [lines.slice(0, end + lines[end].matches(".onward")), true];
  }

  // The rest of an entry that breaks at the foot of a column is moved up from the columns after it.
  function join(entry) {
    const home = entry.parentElement;
    const lines = linesOf(home);
    if (own(lines.slice(lines.indexOf(entry) + 1))[1]) return;
    const nextFile = columns.at(-1).querySelector("template")?.content;
    for (const column of [...columns.slice(columns.indexOf(home) + 1), nextFile].filter(Boolean)) {
      const [rest, ends] = own(linesOf(column).filter((line) => !line.matches(".continued")));
      for (const line of rest) move(line, home);
      if (rest.length) hideContinued(column);
      if (ends) return;
    }
    if (columns.at(-1).querySelector("template[data-unfinished]")) home.append(add(linkToRest()));
  }

  function move(line, column) {
    const { parentNode, nextSibling } = line;
    undoing.push(() => parentNode.insertBefore(line, nextSibling));
    column.append(line);
  }

  // The lines that took up the moved entry go with it, but for its heading if more entries stand under that.
  function hideContinued(column) {
    const hasMore = linesOf(column).find((line) => !line.matches(".continued"))?.matches("p:not(.blank)");
    for (const line of column.querySelectorAll(hasMore ? ".continued:not(.i0)" : ".continued")) {
      line.hidden = true;
      undoing.push(() => (line.hidden = false));
    }
  }

  function linkToRest() {
    const line = Object.assign(document.createElement("div"), { className: "onward" });
    const { href } = document.querySelector("a[rel=next]");
    line.append(Object.assign(document.createElement("a"), { href, textContent: wording.entryContinues }));
    return line;
  }

  function undo() {
    undoing.reverse().forEach((step) => step());
    undoing = [];
  }

  // Gives the line or page that the address names, if it names one.
  function show() {
    undo();
    const target = document.getElementById(location.hash.slice(1)) ?? document.querySelector(":target");
    if (target?.matches(".column > p")) {
      repeatHeading(target);
      join(target);
    }
    return target?.closest(".page") ? target : null;
  }

  addEventListener("beforeprint", undo);
  addEventListener("afterprint", show);
  return show;
});
