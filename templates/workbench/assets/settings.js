// The Settings screen.
import "./setting-fields.js";
import { startPreview } from "./page-preview.js";
import { one } from "./page.js";

if (one("#preview")) startPreview();
