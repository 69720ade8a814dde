// One page as it will be printed. It follows the period and the saved settings.
import { all, counted, explained, one, request } from "./page.js";
import { afterSaving } from "./setting-fields.js";

let [isSetting, isStale] = [false, false];

const within = (selector) => one(selector, one("#preview"));
export const period = () => one("[name=period]").value.trim();

function address() {
  const [part, page] = ["[name=part]", "[name=page]"].map(within);
  return `/preview?${new URLSearchParams({ part: part.value, page: page.value, period: period() })}`;
}

function showWarnings(warnings) {
  const item = (warning) => Object.assign(document.createElement("li"), { textContent: explained(warning) });
  one("#preview-warnings").hidden = !warnings.length;
  one("#preview-warnings summary").textContent = counted(warnings.length, "warning");
  one("#preview-warnings ul").replaceChildren(...warnings.map(item));
}

async function setPage() {
  const [image, note, page] = ["img", ".sheet p", "[name=page]"].map(within);
  within("a").href = `${address()}&format=pdf`;
  note.textContent = "Setting the page…";
  try {
    if (page.validationMessage) throw new Error(`Page: ${page.validationMessage}`);
    const asked = page.value;
    const response = await request(address());
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(await response.blob());
    [image.hidden, note.textContent] = [false, ""];
    if (!isStale && page.value === asked) page.value = response.headers.get("Permuterm-Page");
    showWarnings(JSON.parse(response.headers.get("Permuterm-Warnings") ?? "[]"));
  } catch (error) {
    [image.hidden, note.textContent] = [true, error.message];
    showWarnings([]);
  }
}

/** One page is set at a time, and then the latest that was asked for meanwhile. */
async function showPage() {
  isStale = true;
  if (isSetting) return;
  [isSetting, within(".sheet").ariaBusy] = [true, "true"];
  while (isStale) {
    isStale = false;
    await setPage();
  }
  [isSetting, within(".sheet").ariaBusy] = [false, "false"];
}

/** Only the indexes that the edition has can be previewed. */
function offer(parts) {
  const menu = within("[name=part]");
  const printed = [...menu.options].filter((option) => parts.includes(option.value));
  if (!printed.length) return;
  for (const option of menu.options) option.hidden = option.disabled = !printed.includes(option);
  if (!parts.includes(menu.value)) menu.value = printed[0].value;
}

/** The period holds after a reload, and on the other screens that make an edition. */
function periodChanged() {
  const search = period() && `?${new URLSearchParams({ period: period() })}`;
  history.replaceState(null, "", location.pathname + search);
  for (const link of all("a[data-keeps-period]")) link.search = search;
  showPage();
}

export function startPreview() {
  offer(within("[name=part]").dataset.parts.split(" "));
  within("form").addEventListener("submit", (event) => event.preventDefault());
  for (const name of ["part", "page"]) within(`[name=${name}]`).addEventListener("change", showPage);
  one("[name=period]").addEventListener("change", periodChanged);
  afterSaving((settings) => {
    offer(settings.parts.value);
    showPage();
  });
  showPage();
}
