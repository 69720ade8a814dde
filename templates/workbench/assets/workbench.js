// The entry. Each module does nothing on a screen that lacks its elements.
import "./plot.js";
import "./forms.js";
import "./sorting.js";
import "./upload.js";
import "./picking.js";
import "./review.js";
import "./spectrum.js";
