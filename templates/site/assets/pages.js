// Moving among the index pages of a file, and marking the current letter.
"use strict";

permuterm.loaded("pages", (() => {
  const pages = [...document.querySelectorAll(".page")];
  const toolbar = document.querySelector(".toolbar");
  const precedes = (one, other) => one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING;

  function currentPage() {
    const top = Math.max((toolbar?.offsetHeight ?? 0) + 40, innerHeight / 3);
    return Math.max(0, pages.findLastIndex((page) => page.getBoundingClientRect().top <= top));
  }

  // Give the pages around an element their true heights, so that none moves it after a scroll to it.
  function layOutAround(element) {
    const n = pages.indexOf(element.closest(".page"));
    if (n >= 0) for (const page of pages.slice(Math.max(0, n - 2), n + 2)) page.style.contentVisibility = "visible";
  }

  // Scroll to a page or a line, and let Tab go on from there.
  function show(element) {
    layOutAround(element);
    element.scrollIntoView();
    focus(element);
  }

  function focus(element) {
    if (element.tabIndex < 0) element.setAttribute("tabindex", "-1");
    element.focus({ preventScroll: true });
  }

  function turn(step) {
    const page = pages[currentPage() + step];
    if (page) show(page);
    else document.querySelector(step > 0 ? "a[rel=next]" : "a[rel=prev]")?.click();
  }

  // A browser takes what lies under the toolbar and the running head to be in view.
  function uncover({ target }) {
    if (!target.matches("main :is(a, summary):focus-visible") || target.closest(".running-head")) return;
    const head = target.closest(".page")?.querySelector(".running-head");
    const covered = toolbar.offsetHeight + (head?.offsetHeight ?? 0);
    const { top } = target.getBoundingClientRect();
    if (top < covered) scrollBy(0, top - covered - 8);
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

  if (toolbar) addEventListener("focusin", uncover);
  if (toolbar && pages.length) {
    addEventListener("scroll", markLetter, { passive: true });
    markLetter();
  }
  return { all: pages, current: currentPage, layOutAround, show, focus, turn };
})());
