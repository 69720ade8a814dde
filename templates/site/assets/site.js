// What every page needs: loading data and other scripts, and the keys. Without scripts the site is still whole,
// but for search.
"use strict";

const permuterm = (() => {
  const assets = new URL(".", document.currentScript.src);
  const version = new URL(document.currentScript.src).searchParams.get("v") ?? "";
  const requests = new Map();
  const arrivals = new Map();

  // Data comes as scripts, since a page that was opened from disk may fetch nothing else.
  function request(name, query) {
    return new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = new URL(`${name}.js?${query}`, assets);
      script.onload = script.onerror = () => {
        script.remove();
        if (arrivals.has(name)) return resolve(arrivals.get(name));
        requests.delete(name);
        reject(new Error(`assets/${name}.js could not be read`));
      };
      document.head.append(script);
    });
  }

  function load(name) {
    if (!requests.has(name)) requests.set(name, request(name, `v=${version}`));
    return requests.get(name);
  }

  // The page itself may come from the cache, with links into a site that has since been rebuilt.
  async function reloadIfStale() {
    const current = await request("version", `at=${Date.now()}`).catch(() => version);
    const wasReloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (version && current !== version && !wasReloaded) location.reload();
  }
  addEventListener("pageshow", reloadIfStale);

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

  return { version, load, loaded: (name, data) => arrivals.set(name, data), fold, reaches };
})();

(() => {
  const keys = {
    "/": () => document.getElementById("words")?.select(),
    g: () => document.getElementById("go")?.select(),
  };

  addEventListener("keydown", (event) => {
    if (event.target.closest("input, textarea, select")) {
      if (event.key === "Escape") event.target.blur();
    } else if (keys[event.key] && !(event.ctrlKey || event.metaKey || event.altKey)) {
      if (event.shiftKey && event.key.startsWith("Arrow")) return; // the reader is selecting text
      event.preventDefault();
      keys[event.key]();
    }
  });

  // They are loaded here, not by base.html, so that a catalog's own copy of that need not name them.
  const names = ["wording", "pages", "linked-entry", "go-to", "reading-place"];
  Promise.all(names.map(permuterm.load)).then(([wording, pages, linkedEntry, goTo, readingPlace]) => {
    if (pages.all.length) Object.assign(keys, { ArrowLeft: () => pages.turn(-1), ArrowRight: () => pages.turn(1) });
    const showEntry = linkedEntry(wording);
    const showHeading = goTo(wording);
    readingPlace(pages, () => showHeading() ?? showEntry());
  }, () => {}); // the links work without them, and leaving the page may cut their loading short
})();
