// <year-plot>: values by year, as bars; or, given deviations, as a curve over the bars of those.
// With data-curves, a JSON list of lists of values, it draws those as lines on one scale.
// With data-zooms it tells of a click on a year ("choose") and of a drag across years ("zoom").

const HEAD = 22; // pixels kept for the labels of peaks; the next three are for the axes' figures
const FOOT = 22;
const DIGIT = 6.5;
const YEAR_LABEL = 62;
const PEAK_ROOM = 55; // pixels of width for each labelled peak
const LONGEST_STALK = 60;
const DRAG = 6; // pixels, below which a drag is a click

const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: Math.abs(value) < 1 ? 2 : 1 }).replace("-", "−");

/** The least of 1, 2, 5, 10, 20... times a power of ten that is at least `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}

function shape(name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

class YearPlot extends HTMLElement {
  connectedCallback() {
    const numbers = (name) => (this.dataset[name] ?? "").split(" ").filter(Boolean).map(Number);
    const [years, values, deviations] = ["years", "values", "deviations"].map(numbers);
    this.curves = JSON.parse(this.dataset.curves ?? "[]").map((rates) => new Map(years.map((year, n) => [year, rates[n]])));
    if (this.curves.length) values.push(...years.map((year) => Math.max(...this.curves.map((rates) => rates.get(year)))));
    this.points = new Map(years.map((year, n) => [year, { year, value: values[n], deviation: deviations[n] }]));
    this.isCurve = deviations.length > 0;
    this.peaks = numbers("peaks");
    this.whole = this.range = [Math.min(...years), Math.max(...years)];
    this.tip = Object.assign(document.createElement("output"), { hidden: true });
    Object.assign(this, { tabIndex: 0, role: "group" });
    this.ariaLabel = `Plot of ${this.dataset.unit} by year. The left and right arrows go through the years.`;
    this.watcher = new ResizeObserver(() => this.draw());
    this.watcher.observe(this);
    this.listen();
  }

  disconnectedCallback() {
    this.watcher.disconnect();
  }

  show(range, chosen) {
    Object.assign(this, { range, chosen });
    this.draw();
  }

  draw() {
    const [first, last] = this.range;
    const shown = [...this.points.values()].filter(({ year }) => first <= year && year <= last);
    const high = Math.max(...shown.map(({ value }) => value), 0) || 1;
    const low = Math.min(...shown.map(({ deviation }) => deviation ?? 0), 0);
    const [width, foot, head] = [this.clientWidth, this.clientHeight - FOOT, this.isCurve ? HEAD : 6];
    const counts = shown.every(({ value }) => Number.isInteger(value));
    const ticks = multiples(Math.max(roundStep((high - low) / Math.max(2, foot / 45)), counts ? 1 : 0), low, high);
    this.left = DIGIT * Math.max(...ticks.map((tick) => figure(tick).length)) + 8;
    this.step = (width - this.left) / (last - first + 1);
    this.x = (year) => this.left + (year - first + 0.5) * this.step;
    this.y = (value) => foot - ((value - low) / (high - low)) * (foot - head);
    this.band = shape("rect", { class: "band", height: foot });

    const svg = shape("svg", { "aria-hidden": true });
    if (first <= this.chosen && this.chosen <= last) {
      svg.append(shape("rect", { class: "chosen", height: foot, ...this.across(this.chosen, this.chosen) }));
    }
    svg.append(...this.axes(ticks, width, foot), this.band, ...this.marks(shown), ...this.labels(shown));
    this.replaceChildren(svg, this.tip);
  }

  *axes(ticks, width, foot) {
    for (const tick of ticks) {
      const y = this.y(tick);
      yield shape("line", { class: tick ? "grid" : "axis", x1: this.left, x2: width, y1: y, y2: y });
      yield shape("text", { class: "value", x: this.left - 6, y: y + 4 }, figure(tick + 0));
    }
    for (const year of multiples(Math.max(1, roundStep(YEAR_LABEL / this.step)), ...this.range)) {
      yield shape("text", { x: Math.min(this.x(year), width - 13), y: foot + 17 }, year);
    }
  }

  *marks(shown) {
    for (const [n, rates] of this.curves.entries()) {
      // A line breaks at a year without titles, and a lone year is a dot.
      const known = (year) => typeof rates.get(year) === "number";
      const steps = shown.filter(({ year }) => known(year)).map(({ year }) => `${known(year - 1) ? "L" : "M"}${this.x(year)},${this.y(rates.get(year))}h0`);
      yield shape("path", { class: `series tint-${n % 4} dashes-${Math.floor(n / 4)}`, d: steps.join("") });
    }
    if (this.curves.length) return;
    const width = Math.min(Math.max(1, this.step * 0.7), this.isCurve ? 14 : 44);
    for (const { year, value, deviation } of shown) {
      const [end, base] = [this.y(deviation ?? value), this.y(0)];
      yield shape("rect", { class: "bar", x: this.x(year) - width / 2, width, y: Math.min(end, base), height: Math.abs(end - base) });
    }
    if (this.isCurve) {
      yield shape("polyline", { class: "curve", points: shown.map(({ year, value }) => `${this.x(year)},${this.y(value)}`).join(" ") });
    }
  }

  /** The most prominent peaks first, each on a stalk that lifts it clear of the curve and of earlier labels. */
  *labels(shown) {
    const placed = [];
    for (const year of this.peaks.filter((peak) => this.within(peak) === peak).slice(0, this.clientWidth / PEAK_ROOM)) {
      const [x, top] = [this.x(year), this.y(this.points.get(year).value)];
      const under = shown.filter((other) => Math.abs(this.x(other.year) - x) < 16).map(({ value }) => this.y(value));
      const near = placed.filter((other) => Math.abs(other.x - x) < 31);
      let y = Math.min(...under) - 6;
      while (near.some((other) => Math.abs(other.y - y) < 15)) y -= 5;
      if (top - y > LONGEST_STALK || y < 10) continue;
      placed.push({ x, y, year });
      if (top - y > 10) yield shape("line", { class: "stalk", x1: x, x2: x, y1: top - 3, y2: y + 3 });
    }
    for (const { x, y, year } of placed) yield shape("text", { class: "peak", "data-peak": year, x, y }, year);
  }

  across(one, other) {
    const width = Math.max(3, (Math.abs(one - other) + 1) * this.step);
    return { x: this.x((one + other) / 2) - width / 2, width };
  }

  within(year) {
    return Math.max(this.range[0], Math.min(year, this.range[1]));
  }

  /** The year under the pointer. A peak's label is several years wide, and all of it stands for the peak. */
  yearAt(event) {
    if (event.target.dataset.peak) return Number(event.target.dataset.peak);
    return this.within(this.range[0] + Math.floor((event.clientX - this.getBoundingClientRect().left - this.left) / this.step));
  }

  /** Mark a year, or all those from `from`, and tell of it. */
  point(year, from = year) {
    this.pointed = year;
    for (const [name, value] of Object.entries(this.across(from, year))) this.band.setAttribute(name, value);
    const { value = 0, deviation } = this.points.get(year) ?? {};
    const unit = value === 1 ? this.dataset.unit.replace(/^(\w+)s$/, "$1") : this.dataset.unit;
    const against = deviation ? `, ${figure(Math.abs(deviation))} ${deviation > 0 ? "above" : "below"} the median` : "";
    this.tip.textContent = from === year ? `${year}: ${figure(value)} ${unit}${against}` : `${Math.min(from, year)}–${Math.max(from, year)}`;
    if (this.curves.length) this.tip.textContent = `${year}: ${this.curves.map((rates, n) => `(${n + 1}) ${typeof rates.get(year) === "number" ? figure(rates.get(year)) : "–"}`).join(", ")}`;
    this.tip.hidden = false;
    this.tip.style.left = `${Math.max(0, Math.min(this.x(year) - this.tip.offsetWidth / 2, this.clientWidth - this.tip.offsetWidth))}px`;
  }

  unpoint() {
    this.tip.hidden = true;
    this.band.setAttribute("width", 0);
  }

  tell(type, detail) {
    if ("zooms" in this.dataset) this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }

  listen() {
    let pressed = null;
    this.onpointerdown = (event) => {
      this.point(this.yearAt(event));
      if (event.button || !("zooms" in this.dataset)) return;
      pressed = { year: this.yearAt(event), x: event.clientX };
      this.setPointerCapture(event.pointerId);
    };
    this.onpointermove = (event) => (pressed && Math.abs(event.clientX - pressed.x) < DRAG) || this.point(this.yearAt(event), pressed?.year);
    this.onpointerup = (event) => {
      if (!pressed) return;
      const ends = [pressed.year, this.yearAt(event)].sort((a, b) => a - b);
      if (Math.abs(event.clientX - pressed.x) < DRAG || ends[0] === ends[1]) this.tell("choose", pressed.year);
      else this.tell("zoom", ends);
      pressed = null;
      this.unpoint();
    };
    this.onpointercancel = () => (pressed = null);
    this.onpointerleave = this.onblur = () => this.unpoint();
    this.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -1e4, End: 1e4 }[event.key];
      if (step) this.point(this.within(this.pointed ? this.pointed + step : this.range[0]));
      else if (event.key === "Enter" && this.pointed) this.tell("choose", this.pointed);
      else return;
      event.preventDefault();
    };
  }
}

customElements.define("year-plot", YearPlot);
