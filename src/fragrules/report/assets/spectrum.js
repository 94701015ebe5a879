// A spectrum whose matched peaks are labelled. Labels are placed as in plots/labels.py.

const LINE_HEIGHT = 12;
const GAP = 3;
const HEADROOM = 1.35;
const LEVEL_LABELS = 9;
const TALLEST_BAND = 200;
const KNEE = 36;
const LEAST_FRAMED = 2; // percent; smaller stray peaks do not stretch the axis
const LINES_PER_LABEL = 3;
const PEAK_KINDS = [
  { name: "class ion", colour: "#0072B2" },
  { name: "chain ion", colour: "#C45500" },
];
const ruler = document.createElement("canvas").getContext("2d");

const overlap = (a, b) => a.left < b.right && a.right > b.left && a.top < b.bottom && a.bottom > b.top;
const enters = (points, box) =>
  points.some(([x, y]) => x > box.left && x < box.right && y > box.top && y < box.bottom);

// Gives each label a `box` and an `anchor`, the middle of its lower edge. Earlier ones choose first.
function placeLabels(labels, peaks, view) {
  const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
  const grid = (length) => indices(49).map((i) => (i * length) / 48);
  labels.forEach((label, index) => {
    const [tipX, tipY] = label.tip;
    const half = label.width / 2 + GAP;
    const earlier = labels.slice(0, index);
    const exits = labels.slice(index + 1).map(({ tip: [x, y] }) => [[x, y - GAP], [x, y - 4 * GAP]]);
    let least = Infinity;
    for (const x of [tipX, ...grid(view.width)].map((v) => clamp(v, half, view.width - half))) {
      const tallest = peaks.reduce((top, [px, py]) => (Math.abs(px - x) < half ? Math.min(top, py) : top), view.height);
      for (const y of [tipY - GAP, ...grid(view.height)].map((v) => clamp(v, label.height, view.height - GAP))) {
        const [aside, rise] = [Math.abs(x - tipX), tipY - y];
        let cost = Math.hypot(1.5 * aside, rise) + 3 * Math.max(aside / 2 - rise, 0);
        if (tallest - GAP + 0.5 < y) cost += 600 * GAP;
        if (cost >= least) continue;
        const box = { left: x - half, right: x + half, top: y - label.height - GAP, bottom: y };
        const leader = indices(24).map((i) => [tipX + ((x - tipX) * i) / 23, tipY + ((y - tipY) * i) / 23]);
        for (const other of earlier) {
          cost += 1e6 * overlap(box, other.box) + 400 * (enters(leader, other.box) + enters(other.leader, box));
        }
        for (const exit of exits) cost += 10 * GAP * enters(exit, box);
        if (cost < least) {
          least = cost;
          Object.assign(label, { box, leader, anchor: [x, y] });
        }
      }
    }
  });
}

// Centres as near to the wanted ones as the widths allow, in the same order and within the room.
function spreadOut(wanted, widths, room) {
  const pushed = (order, sign, edge) => {
    const centres = [];
    for (const i of order) {
      centres[i] = sign * Math.max(sign * wanted[i], sign * edge + widths[i] / 2);
      edge = centres[i] + (sign * widths[i]) / 2;
    }
    return centres;
  };
  const forward = indices(wanted.length);
  const backward = [...forward].reverse();
  const [right, left] = [pushed(forward, 1, -Infinity), pushed(backward, -1, Infinity)];
  wanted = right.map((centre, i) => (centre + left[i]) / 2);
  wanted = pushed(forward, 1, 0);
  return pushed(backward, -1, room);
}

// The matched peaks within a range of m/z, the tallest first, with the size of their text.
function labelsWithin(matched, [low, high]) {
  ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return matched.filter(({ mz }) => mz >= low && mz <= high).sort((a, b) => b.percent - a.percent).map((peak) => {
    const lines = [peak.mz.toFixed(4), ...peak.label.split("\n")];
    if (lines.length > LINES_PER_LABEL + 1) {
      lines.splice(LINES_PER_LABEL, Infinity, `and ${lines.length - LINES_PER_LABEL} more`);
    }
    const width = Math.max(...lines.map((line) => ruler.measureText(line).width));
    return { peak, lines, width, height: lines.length * LINE_HEIGHT + 2, colour: PEAK_KINDS[Number(peak.of_chain)].colour };
  });
}

const bandHeight = (labels) => Math.min(Math.max(...labels.map((label) => label.width)) + GAP, TALLEST_BAND);

function labelElements({ lines, colour, tip }, path, place, offset) {
  const rows = lines.map((line, n) => svg("tspan", { x: 0, y: offset + n * LINE_HEIGHT }, line));
  return [
    svg("path", { d: `M${tip.join(" ")}${path}`, fill: "none", stroke: colour, "stroke-width": 0.8, "stroke-dasharray": "1 2.5" }),
    svg("circle", { cx: tip[0], cy: tip[1], r: 2.2, fill: colour }),
    svg("text", { class: "peak-label", style: `fill: ${colour}`, ...place }, rows),
  ];
}

function levelLabels(labels, peaks, view) {
  placeLabels(labels, peaks.x.map((mz, i) => [view.x(mz), view.y(peaks.y[i])]), view);
  return labels.flatMap((label) => {
    const place = { "text-anchor": "middle", transform: `translate(${label.anchor.join(" ")})` };
    return labelElements(label, `L${label.anchor.join(" ")}`, place, LINE_HEIGHT - 1 - label.height);
  });
}

// Many labels stand upright in a band, in the order of their peaks, so that no leaders cross.
function uprightLabels(all, view) {
  let room = view.width;
  const labels = all.filter((label) => (room -= label.height + GAP) >= 0).sort((a, b) => a.peak.mz - b.peak.mz);
  const centres = spreadOut(labels.map((l) => l.tip[0]), labels.map((l) => l.height + GAP), view.width);
  const base = bandHeight(all);
  const elements = labels.flatMap((label, i) => {
    const place = { transform: `translate(${centres[i]} ${base}) rotate(-90)` };
    return labelElements(label, `V${base + KNEE}L${centres[i]} ${base + 2}`, place, LINE_HEIGHT - 1 - label.height / 2);
  });
  const more = `Zoom in for ${all.length - labels.length} more labels.`;
  if (labels.length < all.length) elements.push(svg("text", { x: view.width, y: view.height + 33, "text-anchor": "end" }, more));
  return elements;
}

function drawSpectrum(figure, { spectrum, precursor, mode }, matchedPeaks) {
  const top = Math.max(spectrum?.top ?? 0, ...matchedPeaks.map((peak) => peak.intensity));
  const matched = matchedPeaks.map((peak) => ({ ...peak, percent: (100 * peak.intensity) / top }));
  const sticks = (peaks) => ({ kind: "sticks", x: peaks.map((p) => p.mz), y: peaks.map((p) => p.percent) });
  const all = sticks(matched);
  if (spectrum) {
    all.x.push(...summed(spectrum.mz, 1e4));
    all.y.push(...spectrum.share.map((share) => (share * spectrum.top) / top / 10));
  }
  const series = PEAK_KINDS.map((kind, n) => ({
    ...kind, ...sticks(matched.filter((peak) => Number(peak.of_chain) === n)), width: 2.2,
  })).filter((own) => own.x.length);
  const notes = [`▲ precursor. 100% is ${formatted(top, -3)}.`];
  if (!spectrum) notes.push("Only the matched peaks of this spectrum were kept.");
  if (spectrum?.count > spectrum?.mz.length) {
    notes.push(`The ${spectrum.mz.length} tallest of ${spectrum.count} peaks are drawn, and all matched ones.`);
  }
  const chart = {
    title: ["dda", "infusion", "spectra", "study"].includes(mode) ? "Fragment spectrum" : "Spectrum of coeluting peaks",
    x_label: "m/z",
    y_label: "Relative intensity (%)",
    note: `${notes.join(" ")} Drag to zoom; double-click to return.`,
    series: [{ ...all, name: "", colour: GREY, width: 1 }, ...series],
    xRange: extent([all.x.filter((_, i) => i < matched.length || all.y[i] >= LEAST_FRAMED), precursor ? [precursor] : []], 0.07),
    lastTick: 100,
  };
  const height = matched.length > LEVEL_LABELS ? 400 : 310;
  const yRange = ([low, high]) => {
    const tallest = Math.max(0, ...all.y.filter((_, i) => all.x[i] >= low && all.x[i] <= high)) || 100;
    const labels = labelsWithin(matched, [low, high]);
    const area = height - MARGIN.top - MARGIN.bottom;
    return [0, tallest * (labels.length > LEVEL_LABELS ? area / (area - bandHeight(labels) - KNEE - GAP) : HEADROOM)];
  };
  const overlay = (view) => {
    const x = view.x(precursor);
    const marker = !precursor || x < 0 || x > view.width ? [] : svg("path", { d: `M${x} ${view.height}${MARKERS["^"](1)}`, fill: INK });
    const labels = labelsWithin(matched, view.xRange).map((l) => ({ ...l, tip: [view.x(l.peak.mz), view.y(l.peak.percent)] }));
    return [marker, labels.length > LEVEL_LABELS ? uprightLabels(labels, view) : levelLabels(labels, all, view)].flat();
  };
  new Plot(figure, chart, { height, yRange, overlay });
}
