// Undo and redo in a list of decisions. Each button names its own decision, so pressing it twice changes no other.
import { all, inTurn, on, one, post, refresh, say } from "./page.js";

const SAID = {
  undo: ["Took back", "That was taken back already"],
  redo: ["Decided again", "That can no longer be redone"],
};

let isChanging = false;
let showAgain = refresh;

/** For a screen that has more to do after a change than fetch itself again. */
export const showWith = (show) => (showAgain = show);

/** Make a change, show the screen again, and say what `work` gives. No other is taken meanwhile. */
export function change(work) {
  if (isChanging) return;
  isChanging = true;
  inTurn(() => work(showAgain).then(say)).then(() => (isChanging = false));
}

export const wordingOf = (line) => all("#decisions .undo li").find((row) => row.dataset.line === line)?.firstElementChild.textContent;

/** Undo or redo the decision of a row. */
export function act(action, row) {
  const place = all(`#decisions .${action} button`).indexOf(document.activeElement);
  change(async (show) => {
    const line = await post(`/${action}`, { ...row.dataset });
    await show();
    if (place >= 0) (all(`#decisions .${action} button`)[place] ?? one("#decisions button"))?.focus({ preventScroll: true });
    return `${SAID[action][line ? 0 : 1]}: ${row.firstElementChild.textContent}`;
  });
}

// By the second click of a double click, the button under the pointer may be that of the next row.
on("click", "#decisions [data-action]", (button, event) => event.detail > 1 || act(button.dataset.action, button.closest("li")));
on("keydown", "#decisions [data-action]", (_, event) => event.repeat && event.preventDefault());
