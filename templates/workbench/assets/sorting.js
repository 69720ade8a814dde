// A click on a column's heading sorts its table; another reverses it. Empty cells stay last.
import { all, on } from "./page.js";

const filing = new Intl.Collator("en", { numeric: true });

on("click", "th .sort", (button) => {
  const heading = button.closest("th");
  const table = heading.closest("table");
  const numeric = heading.matches(".number");
  const descending = heading.ariaSort ? heading.ariaSort === "ascending" : heading.matches(".number:not(.rank)");
  for (const other of all("th", table)) other.removeAttribute("aria-sort");
  heading.ariaSort = descending ? "descending" : "ascending";

  const figure = (text) => Number(text.replaceAll(",", "").replace("−", "-"));
  const compare = numeric ? (a, b) => figure(a) - figure(b) : filing.compare;
  const rows = [...table.tBodies[0].rows].map((row) => [row.cells[heading.cellIndex].textContent.trim(), row]);
  rows.sort(([a], [b]) => (a && b ? compare(a, b) * (descending ? -1 : 1) : !a - !b));
  for (const [, row] of rows) table.tBodies[0].append(row);
  table.parentElement.scrollTop = 0;
});
