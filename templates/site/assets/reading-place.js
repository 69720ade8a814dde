// The reader's place, kept in the history so that Back returns to it: position, focus and open lists.
"use strict";

// `arrive` marks what the address names, and gives the element to scroll to, if there is one.
permuterm.loaded("reading-place", (pages, arrive) => {
  const PAUSE = 250; // ms; browsers limit how often the history may be written
  const main = document.querySelector("main") ?? document.body;
  const controls = () => [...main.querySelectorAll("a, summary")];
  const lists = () => [...main.querySelectorAll("details")];
  const blockAt = (number) => pages.all[number] ?? main;
  let shown, timer;

  function save(focused = document.activeElement) {
    if (shown !== location.href) return; // the address has changed, and `enter` is yet to run
    const page = pages.current();
    const place = {
      version: permuterm.version,
      page,
      top: blockAt(page).getBoundingClientRect().top,
      focus: controls().indexOf(focused),
      open: lists().flatMap((list, n) => (list.open ? [n] : [])),
    };
    history.scrollRestoration = "manual"; // the browser's own goes by heights that may be only estimates
    history.replaceState({ ...history.state, place }, "");
  }

  function saveSoon() {
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
  }

  function restore({ page, top, focus, open }, target) {
    lists().forEach((list, n) => (list.open = open.includes(n)));
    pages.layOutAround(blockAt(page));
    scrollBy(0, blockAt(page).getBoundingClientRect().top - top);
    const focused = controls()[focus] ?? (pages.all[page]?.contains(target) ? target : pages.all[page]);
    if (focused) pages.focus(focused);
  }

  function enter() {
    const { place } = history.state ?? {};
    const href = location.href;
    const target = arrive();
    if (place?.version === permuterm.version) restore(place, target);
    else if (target) pages.show(target);
    shown = href;
    save();
  }

  function start() {
    enter();
    addEventListener("hashchange", enter);
    addEventListener("scroll", saveSoon, { passive: true });
    for (const type of ["toggle", "focusin"]) main.addEventListener(type, saveSoon, true);
    // Some browsers do not focus a link that is clicked.
    addEventListener("click", ({ target }) => target.closest("a") && save(target.closest("a")));
    addEventListener("submit", () => save(), true);
  }

  // The search page has its links only once it is no longer busy.
  const busy = main.querySelector("[aria-busy=true]");
  if (!busy) return start();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    start();
  }).observe(busy, { attributeFilter: ["aria-busy"] });
});
