// The address names the report that is shown, so that it is still there after a reload.
import { refresh } from "./page.js";

/** Show the catalog as it now is, with the report of an import, or with none. */
export async function refreshWithReport(number) {
  history.replaceState(null, "", number === undefined ? "/status" : `/status?report=${number}`);
  await refresh();
}
