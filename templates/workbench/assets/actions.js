// The buttons of action.html: each is sent once, and says what it did.
import { inTurn, on, post, refresh, say } from "./page.js";

const sending = new WeakSet();

on("submit", "form.action", (form, event) => {
  if (event.defaultPrevented) return;
  event.preventDefault();
  const { route, done, confirm: question } = form.dataset;
  if (sending.has(form) || (question && !confirm(question))) return;
  sending.add(form);
  inTurn(async () => {
    try {
      const result = await post(route, new FormData(form));
      await refresh();
      say(done);
      document.dispatchEvent(new CustomEvent("acted", { detail: { route, result } }));
    } finally {
      sending.delete(form);
    }
  });
});
