// Draws a Chart of chart.py as SVG. Dragging zooms and a double click returns.

const MARGIN = { left: 58, right: 14, top: 8, bottom: 38 };
const INK = "#1D2530";
const GREY = "#A0A6AD";
const TIME = "Retention time (s)";
const MARKERS = {
  o: (k) => `m${-3 * k} 0a${3 * k} ${3 * k} 0 1 0 ${6 * k} 0a${3 * k} ${3 * k} 0 1 0 ${-6 * k} 0`,
  s: (k) => `m${-2.75 * k} ${-2.75 * k}h${5.5 * k}v${5.5 * k}h${-5.5 * k}z`,
  "^": (k) => `m0 ${-4 * k}l${4 * k} ${6.5 * k}h${-8 * k}z`,
  D: (k) => `m0 ${-4 * k}l${4 * k} ${4 * k}l${-4 * k} ${4 * k}l${-4 * k} ${-4 * k}z`,
  v: (k) => `m0 ${4 * k}l${4 * k} ${-6.5 * k}h${-8 * k}z`,
};
const CROWD = 1500;

function ticks([low, high], count) {
  // A step is up to 2.5 times the rough one, and a scale needs two ticks.
  const rough = (high - low) / Math.max(count, 5.1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((n) => n * power).find((n) => n >= rough);
  const first = Math.ceil(low / step);
  return indices(Math.floor(high / step) - first + 1).map((i) => (first + i) * step);
}

function tickText(value) {
  const short = Number(value.toPrecision(9));
  return Math.abs(short) >= 1e5 ? short.toExponential().replace("e+", "e") : String(short);
}

function extent(lists, margin) {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (low > high) return [0, 1];
  const pad = (high - low) * margin || Math.abs(high) * 0.01 || 1;
  return [low - pad, high + pad];
}

function axes(chart, view) {
  const { x, y, width, height } = view;
  const slant = (label) => (label === "m/z" ? "italic" : null);
  const title = (label, place) =>
    svg("text", { class: "title", "text-anchor": "middle", "font-style": slant(label), ...place }, label);
  const isCounted = chart.wholeX || chart.x_label.endsWith(" number");
  const across = chart.x_names
    ? indices(chart.x_names.length).filter((value) => x(value) >= 0 && x(value) <= width)
    : ticks(view.xRange, width / 70).filter((value) => !isCounted || Number.isInteger(value));
  const tick = (v) => chart.x_names
    ? svg("text", { transform: `translate(${x(v) + 4} ${height + 11}) rotate(-40)`, "text-anchor": "end" }, chart.x_names[v])
    : svg("text", { x: x(v), y: height + 16, "text-anchor": "middle" }, tickText(v));
  const up = ticks(view.yRange, height / 42).filter((value) => value <= (chart.lastTick ?? Infinity));
  const strokes = across.map((v) => `M${x(v)} ${height}v4`).join("") + up.map((v) => `M0 ${y(v)}h-4`).join("");
  return [
    svg("path", { d: `M0 0V${height}H${width}${strokes}`, fill: "none", stroke: "#59636E" }),
    across.map(tick),
    up.map((v) => svg("text", { x: -7, y: y(v) + 4, "text-anchor": "end" }, tickText(v))),
    title(chart.x_label, { x: width / 2, y: height + 33 }),
    title(chart.y_label, { transform: `translate(-46 ${height / 2}) rotate(-90)` }),
  ].flat();
}

function seriesPath(series, view, shown) {
  const at = (i) => `${view.x(series.x[i]).toFixed(1)} ${view.y(series.y[i]).toFixed(1)}`;
  const path = (step, look) => svg("path", { class: series.kind, d: shown.map(step).join(""), ...look });
  const stroke = { fill: "none", stroke: series.colour, "stroke-width": series.width ?? 1.3 };
  if (series.kind === "points") {
    const marker = MARKERS[series.marker](view.isCrowded ? 0.5 : 1);
    return path((i) => `M${at(i)}${marker}`, series.hollow ? stroke : { fill: series.colour, opacity: 0.85 });
  }
  if (series.kind === "marks") {
    return path((i) => `M${view.x(series.x[i])} 0V${view.height}`, { ...stroke, "stroke-dasharray": "2 3" });
  }
  if (series.kind === "line") {
    const dashes = series.dashes?.map((length) => 1.5 * length).join(" ") || null;
    return path((i, n) => `${n ? "L" : "M"}${at(i)}`, { ...stroke, "stroke-dasharray": dashes });
  }
  if (series.kind === "bars") {
    stroke["stroke-width"] = (series.share ?? 0.9) * (view.x(series.x[1] ?? series.x[0] + 1) - view.x(series.x[0]));
  }
  return path((i) => `M${at(i)}V${view.y(0)}`, stroke);
}

function legend(chart) {
  const named = new Map(chart.series.filter((s) => s.name).map((s) => [s.name, s]));
  const key = (series) => {
    const upright = ["marks", "sticks", "bars"].includes(series.kind);
    const view = { x: (v) => v, y: (v) => 10 - v, height: 10 };
    const sample = series.kind === "line" ? { x: [0, 18], y: [5, 5] } : { x: [5], y: [upright ? 10 : 5] };
    const path = seriesPath({ ...series, ...sample, width: 2, share: 8, hollow: false }, view, indices(sample.x.length));
    return svg("svg", { width: series.kind === "line" ? 18 : 10, height: 10 }, path);
  };
  return html("div", { class: "legend" }, [...named].map(([name, s]) => html("span", {}, key(s), name)));
}

class Plot {
  // Options: `height`; `keep(row)`, `pick(row)` and `describe(row)` for points that are rows of
  // the table; `overlay(view)` for more elements; `yRange(xRange)` where y follows the zoom.
  constructor(figure, chart, options = {}) {
    Object.assign(this, { figure, chart, options, zoom: null, marked: null });
    this.canvas = svg("svg", { role: "img", "aria-label": chart.title, height: options.height ?? 250, width: "100%" });
    this.tip = html("div", { class: "tip", hidden: "" });
    const caption = html("figcaption", {}, chart.note);
    figure.replaceChildren(html("h3", {}, chart.title), this.canvas, legend(chart), caption, this.tip);
    this.listen();
    this.draw();
    new ResizeObserver(() => {
      if (figure.isConnected && this.canvas.clientWidth !== this.drawnWidth) this.draw();
    }).observe(figure);
  }

  frame() {
    const { chart, zoom, options } = this;
    const width = Math.max(this.drawnWidth - MARGIN.left - MARGIN.right, 50);
    const height = (options.height ?? 250) - MARGIN.top - MARGIN.bottom;
    const named = chart.x_names && [-0.6, chart.x_names.length - 0.4];
    const xRange = zoom?.x ?? chart.xRange ?? named ?? extent(chart.series.map((s) => s.x), 0.03);
    const whole = extent(chart.series.filter((s) => s.kind !== "marks").map((s) => s.y), 0.04);
    const yRange = options.yRange?.(xRange) ?? zoom?.y ?? (chart.from_zero ? [0, 1.03 * whole[1]] : whole);
    const share = (value, [low, high]) => (value - low) / (high - low);
    const x = (value) => share(value, xRange) * width;
    const y = (value) => (1 - share(value, yRange)) * height;
    return { width, height, xRange, yRange, x, y };
  }

  shown(series) {
    const all = indices(series.x.length);
    return series.rows && this.options.keep ? all.filter((i) => this.options.keep(series.rows[i])) : all;
  }

  draw() {
    this.drawnWidth = this.canvas.clientWidth;
    const view = (this.view = this.frame());
    const { width, height } = view;
    this.ring = svg("circle", { r: 7, fill: "none", stroke: INK, "stroke-width": 2 });
    this.band = svg("rect", { fill: "#0072B2", opacity: 0.15 });
    const shown = this.chart.series.map((series) => this.shown(series));
    view.isCrowded = !this.zoom && shown.reduce((sum, points) => sum + points.length, 0) > CROWD;
    const paths = this.chart.series.map((series, n) => seriesPath(series, view, shown[n]));
    paths.sort((a, b) => (b.getAttribute("fill") === GREY) - (a.getAttribute("fill") === GREY));
    const nothing = svg("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "Nothing to show");
    const area = svg("svg", { width, height }, paths.length ? paths : nothing, this.ring, this.band);
    const origin = { transform: `translate(${MARGIN.left} ${MARGIN.top})` };
    this.canvas.replaceChildren(svg("g", origin, area, axes(this.chart, view), this.options.overlay?.(view)));
    this.mark(this.marked);
  }

  mark(row) {
    this.marked = row;
    const series = this.chart.series.find((s) => s.rows?.includes(row));
    this.ring.setAttribute("visibility", series ? "visible" : "hidden");
    if (!series) return;
    const i = series.rows.indexOf(row);
    fill(this.ring, { cx: this.view.x(series.x[i]), cy: this.view.y(series.y[i]) }, []);
  }

  nearest([px, py]) {
    let best = null;
    let least = 14;
    for (const series of this.chart.series.filter((s) => s.kind !== "marks")) {
      const upright = series.kind === "sticks" || series.kind === "bars";
      for (const i of this.shown(series)) {
        const below = py - this.view.y(series.y[i]);
        const distance = Math.hypot(this.view.x(series.x[i]) - px, upright && below > 0 ? below / 50 : below);
        if (distance <= least) [best, least] = [{ series, i, row: series.rows?.[i] }, distance];
      }
    }
    return best;
  }

  hover(point) {
    const found = this.nearest(point);
    this.tip.hidden = !found;
    if (!found) return;
    const { series, i, row } = found;
    const name = (row != null && this.options.describe?.(row)) || series.tips?.[i] || series.tip || series.name;
    const across = this.chart.x_names ? "" : `${this.chart.x_label}: ${formatted(series.x[i], -8)}\n`;
    const values = `${across}${this.chart.y_label}: ${formatted(series.y[i], -7)}`;
    this.tip.textContent = name ? `${name}\n${values}` : values;
    const room = this.figure.clientWidth - this.tip.offsetWidth;
    this.tip.style.left = `${Math.min(point[0] + MARGIN.left + 24, room)}px`;
    this.tip.style.top = `${point[1] + 56}px`;
  }

  // The dragged box; its whole height if the drag was level or y follows x.
  box(start, end) {
    const level = this.options.yRange || Math.abs(end[1] - start[1]) < 12;
    const [top, bottom] = level ? [0, this.view.height] : [start[1], end[1]].sort((a, b) => a - b);
    return { x: Math.min(start[0], end[0]), y: top, width: Math.abs(end[0] - start[0]), height: bottom - top };
  }

  release(start, end) {
    const box = this.box(start, end);
    if (box.width < 6) {
      const row = this.nearest(end)?.row;
      if (row != null) this.options.pick?.(row);
      return;
    }
    const { xRange, yRange, width, height } = this.view;
    const within = ([low, high], shares) => shares.map((share) => low + share * (high - low));
    const x = within(xRange, [box.x / width, (box.x + box.width) / width]);
    const y = within(yRange, [1 - (box.y + box.height) / height, 1 - box.y / height]);
    if (x[1] - x[0] > 1e-3 && y[1] - y[0] > 1e-6) this.zoom = { x, y };
    this.draw();
  }

  listen() {
    let start = null;
    const place = (event) => {
      const corner = this.canvas.getBoundingClientRect();
      return [event.clientX - corner.left - MARGIN.left, event.clientY - corner.top - MARGIN.top];
    };
    fill(this.canvas, {
      onpointerdown: (event) => {
        start = place(event);
        this.canvas.setPointerCapture(event.pointerId);
      },
      onpointermove: (event) => {
        if (start) fill(this.band, this.box(start, place(event)), []);
        else this.hover(place(event));
      },
      onpointerup: (event) => {
        this.band.setAttribute("width", 0);
        if (start) this.release(start, place(event));
        start = null;
      },
      onpointercancel: () => (start = null),
      onpointerleave: () => (this.tip.hidden = true),
      ondblclick: () => {
        this.zoom = null;
        this.draw();
      },
    }, []);
  }
}
