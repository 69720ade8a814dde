// The fields of settings. Each is saved when it is changed, or else says why it was not.
import { all, inTurn, on, one, post, refresh, say } from "./page.js";

const typing = new Set(); // the settings that are being typed
const unsaved = new Set(); // those that were changed, and are on their way or were refused

const controlsOf = (setting) => all("[name]", setting);
const isTicked = (control) => ["checkbox", "radio"].includes(control.type);

function fieldsOf(setting) {
  const given = controlsOf(setting).filter((control) => !isTicked(control) || control.checked);
  return given.map(({ name, value }) => [name, value]);
}

function show(setting, value) {
  const values = [value].flat().map(String);
  for (const control of controlsOf(setting)) {
    const text = value === 0 ? "" : values[0];
    if (isTicked(control)) control.checked = values.includes(control.value);
    else if (control.value !== text) control.value = text;
  }
}

/** A change of preset changes others. What the editor has typed meanwhile is left alone. */
function showSaved(settings) {
  for (const setting of all(".setting")) {
    const saved = settings[setting.dataset.name];
    if (!typing.has(setting) && !unsaved.has(setting)) show(setting, saved.value);
    const note = one(".chosen", setting);
    if (!note) continue;
    note.hidden = !saved.chosen;
    one("button", note).dataset.default = JSON.stringify(saved.default);
  }
  document.dispatchEvent(new CustomEvent("settings-saved", { detail: settings }));
}

function mark(setting, refusal) {
  one(".refusal", setting).textContent = refusal && `Not saved. ${refusal}`;
  for (const control of controlsOf(setting)) control.ariaInvalid = refusal ? "true" : null;
  if (!refusal) return;
  setting.closest("details")?.setAttribute("open", "");
  const label = `“${setting.dataset.label}”`;
  say(`${refusal.includes(label) ? "Not saved" : `${label} was not saved`}. ${refusal}`, true);
}

async function save(setting) {
  const fields = fieldsOf(setting);
  const fault = fields.length ? controlsOf(setting)[0].validationMessage : "Choose at least one.";
  if (fault) throw new Error(fault);
  const settings = await post("/settings", fields);
  if (String(fields) === String(fieldsOf(setting))) unsaved.delete(setting);
  say(`Saved “${setting.dataset.label}”.`);
  showSaved(settings);
}

/** The latest change goes first: it may make room for one that was refused. */
async function saveAll() {
  for (const setting of [...unsaved].reverse().filter((each) => !typing.has(each))) {
    mark(setting, await save(setting).then(() => "", (error) => error.message));
  }
  await refresh(); // the masthead has the title, and an edition may now be out of date
}

function changed(setting) {
  typing.delete(setting);
  unsaved.delete(setting);
  unsaved.add(setting);
  inTurn(saveAll);
}

/** A setting that was refused, if there is one. Ask within a turn, so that none is on its way. */
export const refusedSetting = () => [...unsaved][0];

export const afterSaving = (act) => document.addEventListener("settings-saved", (event) => act(event.detail));

on("input", ".setting", (setting) => typing.add(setting));
on("change", ".setting", changed);
on("focusout", ".setting", (setting) => typing.has(setting) && changed(setting));
on("submit", "#settings", (_, event) => event.preventDefault());
on("click", ".setting [data-default]", (button) => {
  const setting = button.closest(".setting");
  show(setting, JSON.parse(button.dataset.default));
  (one("[name]:checked", setting) ?? controlsOf(setting)[0]).focus();
  changed(setting);
});

// A click on a link ends the typing, and the next screen must find that saved.
on("click", "a[href]:not([download], [target], [data-builds])", (link, event) => {
  if (!unsaved.size || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  inTurn(() => location.assign(link.href));
});
addEventListener("beforeunload", (event) => {
  if (typing.size || unsaved.size) event.preventDefault();
});
