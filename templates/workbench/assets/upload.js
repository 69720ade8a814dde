// Files dropped anywhere on the catalog's screen, or chosen, are added as one import. Tables, and files that were
// added before, first wait for the editor to check them.
import { refreshWithReport } from "./import-report.js";
import { UNREACHABLE, afterRefresh, all, inTurn, on, one, parsed, say } from "./page.js";

const form = one("#upload");

let waiting = [];
const choices = new Map(); // by header

/** The page with which a route answers these files and the form's options. */
function sent(route, files, onProgress = () => {}) {
  const body = new FormData(form);
  body.delete("files");
  for (const file of files) body.append("files", file);
  for (const choice of choices.values()) body.append("choice", JSON.stringify(choice));
  return new Promise((resolve, reject) => {
    const upload = new XMLHttpRequest(); // fetch tells nothing of an upload's progress
    upload.open("POST", `${route}?format=html`);
    upload.setRequestHeader("Accept", "text/html");
    upload.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    upload.onload = () => resolve(parsed(upload.responseText));
    upload.onerror = () => reject(new Error(`${UNREACHABLE} A folder can be added only as a zip file, and a file that has changed must be dropped again.`));
    upload.send(body);
  });
}

async function sentWithProgress(route, files) {
  const [bar, heading] = [one("progress", form), one("strong", form)];
  const invitation = heading.textContent;
  const show = (share) => {
    heading.textContent = `${share < 1 ? "Sending" : "Reading"} ${files.length > 1 ? `${files.length} files` : files[0].name}…`;
    if (share < 1) bar.value = share;
    else bar.removeAttribute("value");
  };
  say("");
  show(0);
  bar.hidden = false;
  try {
    return await sent(route, files, show);
  } finally {
    bar.hidden = true;
    heading.textContent = invitation;
  }
}

function showPending(page) {
  const pending = page.getElementById("pending");
  if (!pending) throw new Error(one("[role=alert]", page)?.textContent.trim() ?? "The files could not be read.");
  const focused = document.activeElement.id;
  one("#pending").replaceChildren(...pending.children);
  document.getElementById(focused)?.focus({ preventScroll: true });
}

function forgetFiles() {
  waiting = [];
  choices.clear();
  one("#pending").replaceChildren();
}

async function check(files) {
  const limit = Number(form.dataset.limit);
  if (files.reduce((sum, file) => sum + file.size, 0) > limit) {
    throw new Error(`No more than ${Math.round(limit / 2 ** 20)} MB can be sent at once. Zip the files, or add a few at a time.`);
  }
  const hadWaited = waiting.length > 0;
  showPending(await sentWithProgress("/columns", files));
  waiting = files;
  if (!hadWaited && !one("#pending :is(fieldset, [data-earlier])")) {
    one("#pending").replaceChildren();
    return store();
  }
  one("#import-report").replaceChildren();
  if (one("[data-earlier]")) one("#upload-options").open = true;
  one("#pending-heading").focus();
}

/** Options hold for one import. After a failure they stay as they were, to be mended. */
async function store() {
  if (!waiting.length) return; // the second click of two
  const report = one("#import-report > *", await sentWithProgress("/add", waiting));
  const { number } = report.dataset;
  if (number !== undefined) {
    forgetFiles();
    form.reset();
    one("#upload-options").open = false;
    await refreshWithReport(number);
  } else if (!one("#pending-heading")) forgetFiles();
  one("#import-report").replaceChildren(report);
  report.scrollIntoView({ block: "nearest" });
  report.tabIndex = -1;
  report.focus({ preventScroll: true });
}

/** Files that are dropped while others wait join them, each in place of any that has its name. */
function take(list) {
  const files = [...list];
  const isKept = (old) => !files.some((file) => file.name === old.name);
  if (files.length) inTurn(() => check([...waiting.filter(isKept), ...files]));
}

function takeOut(button, event) {
  if (event.detail > 1) return; // the next file's button may now be under the pointer
  const file = waiting[button.dataset.takeOut];
  inTurn(() => waiting.length > 1 && check(waiting.filter((other) => other !== file)));
}

function noteDisplaced(select) {
  const rivals = all("select", select.closest("[data-choice]")).filter((other) => other !== select && other.value === select.value);
  const names = rivals.map((other) => `“${other.dataset.column}”`).join(" and ");
  say(select.value && names && `One column can be chosen as ${select.selectedOptions[0].text}, so this takes the place of ${names}.`);
}

function choose(select) {
  noteDisplaced(select);
  const shown = JSON.parse(select.closest("[data-choice]").dataset.choice);
  const [key, { column }] = [shown.header.join(), select.dataset];
  const { header, columns, ignored } = choices.get(key) ?? shown;
  const others = Object.entries(columns).filter(([, name]) => name !== column);
  choices.set(key, {
    header,
    columns: Object.fromEntries(select.value ? [...others, [select.value, column]] : others),
    ignored: [...ignored.filter((name) => name !== column), ...(select.value ? [] : [column])],
  });
  const latest = choices.get(key);
  inTurn(async () => {
    if (!waiting.length || choices.get(key) !== latest) return;
    const page = await sent("/columns", waiting);
    if (choices.get(key) === latest) showPending(page);
  });
}

/** Options that are folded away still show in their summary. */
function showOptions() {
  const { issue, column, strict } = form.elements;
  const replaced = all("[name=replace]:checked", form).map((box) => box.parentNode.textContent.trim());
  const set = [
    issue.value.trim() && `under ${issue.value.trim()}`,
    replaced.length && `in place of ${replaced.join(" and ")}`,
    column.value.trim() && "with fields named",
    strict.checked && "all or nothing",
  ].filter(Boolean);
  one("#options-set").textContent = set.length ? `: ${set.join("; ")}` : "";
}

if (form) {
  one("[type=file]", form).addEventListener("change", ({ target }) => {
    take(target.files);
    target.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      form.classList.toggle("dragging", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault(); // Enter in an option must not send the form without its files
    event.stopPropagation();
  });
  form.addEventListener("input", showOptions);
  addEventListener("pageshow", showOptions);
  afterRefresh(showOptions);
  on("change", "#pending select", choose);
  on("click", "[data-take-out]", takeOut);
  on("click", "#store", () => inTurn(store));
  on("click", "#cancel", () => inTurn(forgetFiles));
}
