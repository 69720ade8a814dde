// Keys, "Go to" and the current letter. Without this script the site is still whole, but for search.
"use strict";

const permuterm = (() => {
  const assets = new URL(".", document.currentScript.src);
  const requests = new Map();
  const arrivals = new Map();

  // Data comes as scripts, since a page that was opened from disk may fetch nothing else.
  function load(name) {
    if (!requests.has(name)) {
      requests.set(name, new Promise((resolve, reject) => {
        const script = document.createElement("script");
        script.src = new URL(`${name}.js`, assets);
        script.onload = script.onerror = () => {
          script.remove();
          if (arrivals.has(name)) return resolve(arrivals.get(name));
          requests.delete(name);
          reject(new Error(`assets/${name}.js could not be read`));
        };
        document.head.append(script);
      }));
    }
    return requests.get(name);
  }

  const undecomposed = {
    ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ŧ: "t", æ: "ae", œ: "oe", þ: "th", ŋ: "n", ə: "e", ŀ: "l",
    ß: "ss", ς: "σ", "ʼ": "", "ʻ": "", "ʹ": "", "’": "", "'": "",
  };

  // Like model/filing.py: lower case, without accents or apostrophes.
  function fold(text) {
    const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f\ufe20-\ufe2f]/g, "").normalize("NFC");
    return Array.from(bare, (letter) => undecomposed[letter] ?? letter).join("");
  }

  // Whether a heading files at or after a text: word by word, in the alphabet of the page's language.
  const collator = new Intl.Collator(document.documentElement.lang || "en", { sensitivity: "base", numeric: true });
  const wordsOf = (text) => (text.replace(/['’ʼʻʹʿʾ]/g, "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join(" ");
  const reaches = (heading, text) => collator.compare(wordsOf(heading), wordsOf(text)) >= 0;

  return { load, loaded: (name, data) => arrivals.set(name, data), fold, reaches };
})();

(() => {
  const pages = [...document.querySelectorAll(".page")];
  const toolbar = document.querySelector(".toolbar");
  const go = document.querySelector(".go");

  const precedes = (one, other) => one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;

  function currentPage() {
    // Pages are laid out as they come into view, so one that was just turned to may settle a little lower.
    const top = Math.max((toolbar?.offsetHeight ?? 0) + 40, innerHeight / 3);
    return Math.max(0, pages.findLastIndex((page) => page.getBoundingClientRect().top <= top));
  }

  function turn(step) {
    const page = pages[currentPage() + step];
    if (page) page.scrollIntoView();
    else document.querySelector(step > 0 ? "a[rel=next]" : "a[rel=prev]")?.click();
  }

  function markLetter() {
    const page = pages[currentPage()];
    const target = page.querySelector(".column > :target");
    const seen = target && Math.abs(target.getBoundingClientRect().top - innerHeight / 2) < innerHeight / 2;
    const { left } = page.querySelector(".column").getBoundingClientRect();
    const begun = [...page.querySelectorAll("h2")].findLast((letter) => {
      const box = letter.getBoundingClientRect();
      return seen ? !precedes(target, letter) : box.left < left + 1 && box.top < innerHeight / 3;
    });
    const links = [...toolbar.querySelectorAll("[data-letter]")];
    const current = links.find((link) => begun && decodeURIComponent(link.hash) === `#${begun.id}`)
      ?? links.find((link) => link.dataset.letter === page.dataset.letter);
    if (!current || current.hasAttribute("aria-current")) return;
    links.forEach((link) => link.removeAttribute("aria-current"));
    current.setAttribute("aria-current", "location");
    const strip = current.closest("ul");
    strip.scrollLeft = current.offsetLeft - (strip.clientWidth - current.offsetWidth) / 2;
  }

  async function goTo(text) {
    const files = await permuterm.load(`guide-${go.dataset.part}`);
    const [name] = files.find(([, last]) => permuterm.reaches(last, text)) ?? files.at(-1);
    location.href = `${name}#at=${encodeURIComponent(text)}`;
  }

  // "#at=TEXT" stands for the first heading that files at or after TEXT.
  function arrive() {
    const text = new URLSearchParams(location.hash.slice(1)).get("at");
    if (text !== null && pages.length) {
      const headings = [...document.querySelectorAll(".column h3[id]")];
      const found = headings.find((heading) => permuterm.reaches(headingText(heading), text)) ?? headings.at(-1);
      if (found) location.replace(`#${found.id}`);
    }
  }

  // A link may lead to entry 37 of an author whose name is far above, so the name is repeated over it.
  function nameEntry() {
    document.querySelector(".under")?.remove();
    const entry = document.getElementById(location.hash.slice(1));
    if (!entry?.matches(".column > p")) return;
    const headings = [...entry.parentElement.querySelectorAll("h3, .continued.i0")];
    const heading = headings.findLast((line) => precedes(line, entry));
    if (!heading || heading.nextElementSibling === entry) return;
    const line = Object.assign(document.createElement("p"), { className: "under", ariaHidden: "true" });
    line.append(heading.querySelector("b")?.textContent ?? "");
    entry.before(line);
  }

  // A long heading turns over, and what follows it on its line is no part of it.
  function headingText(line) {
    const text = line.querySelector("b")?.textContent ?? line.textContent;
    const next = line.nextElementSibling;
    const turnsOver = next?.matches("p") && next.firstChild?.className === line.firstChild.className;
    return turnsOver && line.childNodes.length === 1 ? `${text} ${headingText(next)}` : text;
  }

  const focus = (id) => document.getElementById(id)?.select();
  const keys = { "/": () => focus("words"), g: () => focus("go") };
  if (pages.length) Object.assign(keys, { ArrowLeft: () => turn(-1), ArrowRight: () => turn(1) });

  addEventListener("keydown", (event) => {
    if (event.target.closest("input, textarea, select")) {
      if (event.key === "Escape") event.target.blur();
    } else if (keys[event.key] && !(event.ctrlKey || event.metaKey || event.altKey)) {
      if (event.shiftKey && event.key.startsWith("Arrow")) return; // the reader is selecting text
      event.preventDefault();
      keys[event.key]();
    }
  });

  if (go) {
    go.hidden = false;
    go.addEventListener("submit", (event) => {
      event.preventDefault();
      if (go.elements.go.value.trim()) goTo(go.elements.go.value.trim());
    });
  }
  if (toolbar && pages.length) {
    addEventListener("scroll", markLetter, { passive: true });
    markLetter();
  }
  addEventListener("hashchange", arrive);
  addEventListener("hashchange", nameEntry);
  arrive();
  nameEntry();
})();
