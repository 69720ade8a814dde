// The offer to make a catalog.
import { inTurn, one, post } from "./page.js";

const button = one("#init button");

one("#init").addEventListener("submit", (event) => {
  event.preventDefault();
  button.disabled = true;
  inTurn(async () => {
    await post("/init").finally(() => (button.disabled = false));
    location.replace("/status");
  });
});
