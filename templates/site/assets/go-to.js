// "Go to": the heading that a reader types, or word that there is none at the place where it would stand.
"use strict";

permuterm.loaded("go-to", (wording) => {
  const { load, fold, reaches } = permuterm;
  const form = document.querySelector(".go");
  const words = (text) => fold(text).replace(/[^\p{L}\p{N}]+/gu, " ").trim();

  async function addressOf(text) {
    const { part } = form.dataset;
    const [names, files] = await Promise.all([load("name-headings"), load(`guide-${part}`)]);
    const [, address] = (await names.fitting(part, text))[0] ?? (await names.beginning(part, text)) ?? [];
    const [file] = files.find(([, last]) => reaches(last, text)) ?? files.at(-1);
    return address ?? `${file}#at=${encodeURIComponent(text)}`;
  }

  // "#at=TEXT" stands for the first heading that files at or after TEXT. Gives the notice, if it is another.
  function show() {
    document.querySelector(".no-heading")?.remove();
    const text = new URLSearchParams(location.hash.slice(1)).get("at");
    const headings = [...document.querySelectorAll(".column h3[id]:has(b.heading)")];
    if (text === null || !headings.length) return null;
    const next = headings.find((heading) => reaches(headingText(heading), text));
    if (next && words(headingText(next)).startsWith(words(text))) {
      location.replace(`#${next.id}`);
      return next;
    }
    const notice = Object.assign(document.createElement("p"), { className: "no-heading", role: "status" });
    notice.append(wording.noHeading.replace("{text}", () => text));
    (next ?? lineAfter(headings.at(-1))).before(notice);
    return notice;
  }

  // The line that follows all of a heading's entries in its column, or else the column's end.
  function lineAfter(heading) {
    let line = heading.nextElementSibling;
    while (line && !line.matches("h2, h3")) line = line.nextElementSibling;
    return line ?? heading.parentElement.appendChild(document.createTextNode(""));
  }

  // A long heading turns over, and what follows it on its line is no part of it.
  function headingText(line) {
    const text = line.querySelector("b")?.textContent ?? line.textContent;
    const next = line.nextElementSibling;
    const turnsOver = next?.matches("p") && next.firstChild?.className === line.firstChild.className;
    return turnsOver && line.childNodes.length === 1 ? `${text} ${headingText(next)}` : text;
  }

  if (form) {
    form.hidden = false;
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const text = form.elements.go.value.trim();
      if (!words(text)) return;
      const url = new URL(await addressOf(text), location.href);
      if (url.href !== location.href) location.href = url;
      else (await load("pages")).show(document.querySelector(".no-heading, :target"));
    });
  }
  return show;
});
