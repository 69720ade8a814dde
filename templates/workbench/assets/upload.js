// Files dropped anywhere on the catalog's screen, or chosen, are added at once as one import.
import { UNREACHABLE, inTurn, one, parsed, refresh, say } from "./page.js";

const form = one("#upload");

function sent(body, onProgress) {
  return new Promise((resolve, reject) => {
    const upload = new XMLHttpRequest(); // fetch tells nothing of an upload's progress
    upload.open("POST", form.action);
    upload.setRequestHeader("Accept", "text/html");
    upload.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    upload.onload = () => resolve(upload.responseText);
    upload.onerror = () => reject(new Error(`${UNREACHABLE} A folder can be added only as a zip file.`));
    upload.send(body);
  });
}

async function add(files) {
  const limit = Number(form.dataset.limit);
  if (files.reduce((sum, file) => sum + file.size, 0) > limit) {
    throw new Error(`No more than ${Math.round(limit / 2 ** 20)} MB can be sent at once. Zip the files, or add a few at a time.`);
  }
  const body = new FormData(form);
  body.delete("files");
  form.elements.replace.value = ""; // or the next files would replace an import too
  for (const file of files) body.append("files", file);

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
    const report = parsed(await sent(body, show)).getElementById("import-report");
    one("#import-report").replaceChildren(...report.children);
  } finally {
    bar.hidden = true;
    heading.textContent = invitation;
  }
  await refresh();
}

function take(list) {
  const files = [...list];
  if (files.length) inTurn(() => add(files));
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
}
