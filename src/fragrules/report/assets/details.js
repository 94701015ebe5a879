// What a click on a row shows. A detail may hold `spectrum`, `traces` and `readings` (details.py),
// `samples` and `areas` (batch.py), `isotopologues` (tracing.py), `charts` (targeted.py), or
// `amounts` and `uncorrected` (quantify).

const [PRECURSOR, FRAGMENT, SAMPLED, SCANS] = [0, 1, 2, 3];
const FRAGMENTS_SHOWN = 6;
const UNSAID = ["class", "rank", "decision"];
const SELF_EVIDENT = ["adduct", "level", "flags", "status", "origin"];
const RIVAL_COLUMNS = ["rank", "name", "adduct", "score", "ppm", "status"];

// A struct of lists as a list of structs.
function records(lists) {
  const keys = Object.keys(lists ?? {});
  return indices(lists?.[keys[0]]?.length ?? 0).map((i) => Object.fromEntries(keys.map((key) => [key, lists[key][i]])));
}

const grid = (titles, lines, numbers = []) => {
  const heads = titles.map((title) => html("th", { class: numbers.includes(title) ? "number" : null }, title));
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, heads)), html("tbody", {}, lines)));
};

function chromatogramChart(detail, matched, palette) {
  const series = [];
  const tallest = [...matched].sort((a, b) => b.intensity - a.intensity).slice(0, FRAGMENTS_SHOWN);
  let fragments = 0;
  for (const trace of detail.traces) {
    const points = { x: summed(trace.rt, 100), y: trace.share };
    const mz = trace.mz.toFixed(4);
    const peak = tallest.find((candidate) => candidate.mz === trace.mz);
    const height = `100% is ${formatted(trace.top, -3)}`;
    if (trace.kind === PRECURSOR) {
      series.push({ ...points, kind: "line", name: `${mz} precursor`, tip: `precursor; ${height}`, colour: INK, width: 2.4 });
    } else if (trace.kind === SCANS) {
      series.push({ ...points, kind: "marks", name: "MS2 scans", colour: GREY });
    } else if (peak) {
      const name = `${mz} ${peak.label.split("\n")[0]}${peak.coelution == null ? "" : `, r ${peak.coelution.toFixed(2)}`}`;
      const kind = trace.kind === FRAGMENT ? "line" : "points";
      series.push({ ...points, ...palette[fragments++ % palette.length], kind, name, tip: `${name}; ${height}` });
    }
  }
  let note = "";
  if (detail.mode === "dda" && matched.length) {
    note = `DDA measures fragments only at its MS2 scans${fragments ? "" : ", here too few to trace them"}.`;
  }
  return { title: "Chromatograms", x_label: TIME, y_label: "Intensity (% of own top)", from_zero: true, series, note };
}

function ruleLine(rule, before) {
  // An optional ion or condition that is missing fails nothing, and a member speaks only through its rule.
  const decisive = ["required", "excluding"].includes(rule.demand) || rule.role === "position";
  const state = rule.depth ? "member" : rule.passed ? "passed" : decisive ? "failed" : "absent";
  const seen = rule.expected_mz == null ? ["does not hold", "holds"] : ["not found", "found"];
  const word = { passed: "✓ passed", failed: "✗ failed" }[state] ?? seen[rule.holds];
  const demand = !rule.depth && rule.demand !== "optional" ? rule.demand : null;
  let found = rule.ppm == null ? "" : `${rule.ppm > 0 ? "+" : ""}${rule.ppm.toFixed(1)} ppm`;
  if (rule.percent != null) found += `${found && ", "}${rule.percent}%`;
  if (found && !rule.holds) found = `nearest ${found}${rule.min_percent ? `; needs ${rule.min_percent}%` : ""}`;
  const part = (own) => [own?.role, own?.chain].filter(Boolean).join(" ");
  const opens = part(rule) !== part(before);
  return html(
    "tr",
    { class: `${state}${opens && before ? " first" : ""}` },
    html("td", { style: `padding-left: ${6 + 12 * rule.depth}px` }, word),
    html("td", {}, opens ? part(rule) : ""),
    html("td", { class: "rule", style: `padding-left: ${6 + 12 * rule.depth}px` }, rule.rule),
    html("td", { class: "quiet" }, demand),
    html("td", { class: "number" }, formatted(rule.expected_mz, 4)),
    html("td", {}, found),
  );
}

function rulesCard(reading, level) {
  // Without known positions, a chain's rules are checked at an sn number that the name does not claim.
  const unplaced = (rule) => level !== "sn_position" && /^sn\d$/.test(rule.role);
  const rules = records(reading.rules).map((rule) => (unplaced(rule) ? { ...rule, role: "chain" } : rule));
  const title = rules[0].demand == null ? "Matched ions" : "Rules";
  const lines = rules.map((rule, i) => ruleLine(rule, rules[i - 1]));
  const body = grid(["Outcome", "Shows", "Rule", "", "Expected m/z", "Peak"], lines, ["Expected m/z"]);
  return html("div", { class: "card wide", id: "rules" }, html("h3", {}, title), body);
}

function rivalsCard(table, rows) {
  const columns = RIVAL_COLUMNS.map((key) => table.columns.find((c) => c.key === key)).filter(Boolean);
  const numbers = columns.filter((c) => c.digits != null).map((c) => c.title);
  const body = rows.length > 1
    ? grid(columns.map((c) => c.title), rows.map((row) => table.line(row, columns)), numbers)
    : html("p", { class: "quiet" }, "No other name fits this feature.");
  return html("div", { class: "card", id: "rivals", onclick: (event) => table.click(event) }, html("h3", {}, "Runners-up"), body);
}

class Details {
  constructor(data) {
    Object.assign(this, { data, box: byId("details"), chunks: new Map(), wanted: null });
  }

  async load(index) {
    const chunk = Math.floor(index / this.data.perChunk);
    if (!this.chunks.has(chunk)) this.chunks.set(chunk, unpack(`chunk-${chunk}`));
    return (await this.chunks.get(chunk))[index % this.data.perChunk];
  }

  heading(row) {
    const { table } = this.data;
    const [first, ...rest] = table.columns;
    const facts = rest.filter((c) => !UNSAID.includes(c.key) && table.cells[c.key][row] != null).map((column) =>
      (SELF_EVIDENT.includes(column.key) ? "" : `${column.title} `) + cellText(table, column, row));
    if (table.cells.formula?.[row]) facts.splice(1, 0, table.cells.formula[row]);
    const name = cellText(table, first, row) || "No name";
    return html("div", { class: "heading" }, html("h2", {}, name), html("span", { class: "quiet" }, facts.join(" · ")));
  }

  // Each card is its element and, for a chart, what draws it once the element has a size.
  *cards(detail, row, table) {
    const { cells, noDetail } = this.data.table;
    const remark = (text) => [html("p", { class: "heading quiet" }, text)];
    const figure = (id, wide, draw) => [html("figure", { class: wide ? "card wide" : "card", id }), draw];
    const plot = (id, wide, chart, height = 290) => figure(id, wide, (card) => new Plot(card, chart, { height }));
    yield [this.heading(row)];
    if (!detail) {
      yield remark(noDetail);
      return;
    }
    const reading = detail.readings?.find((own) => own.row === row);
    const matched = records(reading?.peaks);
    // In a study, a runner-up may come from another sample than the spectrum that was kept.
    const isSameSample = cells.source?.[row] === cells.source?.[detail.readings?.[0].row];
    const own = isSameSample ? detail : { ...detail, spectrum: null };
    const hasPeaks = Boolean(own.spectrum || matched.length);
    if (detail.readings && !reading) yield remark("The rules of names of this rank are left out here. evidence.tsv has their fragments.");
    else if (reading && !matched.length) yield remark("No fragment supports this name.");
    if (hasPeaks) yield figure("spectrum", true, (card) => drawSpectrum(card, own, matched));
    if (detail.traces) yield plot("chromatograms", !hasPeaks, chromatogramChart(detail, matched, this.data.palette));
    if (detail.samples) yield plot("across", !hasPeaks, sampleTraceChart(detail, this.data.samples));
    if (detail.areas && !hasPeaks) yield plot("areas", false, areaChart(detail, this.data));
    for (const [n, chart] of JSON.parse(detail.charts ?? "[]").entries()) {
      const options = { height: 290, pick: (other) => table.select(other), describe: (other) => cells.sample[other] };
      yield figure(`transition-${n}`, false, (card) => new Plot(card, chart, options).mark(row));
    }
    for (const [key, title] of [["amounts", "Amounts"], ["uncorrected", "Before the correction of drift and batches"]]) {
      if (detail[key]) yield plot(key, false, amountChart(title, detail[key], cells.unit[row], this.data));
    }
    if (detail.isotopologues) yield plot("isotopologues", true, isotopologueChart(detail.isotopologues, this.data.palette));
    if (hasPeaks && reading?.rules) yield [rulesCard(reading, cells.level[row])];
    if (detail.readings) yield [rivalsCard(table, detail.readings.map((other) => other.row))];
    if (detail.areas && hasPeaks) yield plot("areas", true, areaChart(detail, this.data), 200);
  }

  async show(row, table) {
    this.wanted = row;
    const index = this.data.table.cells.detail?.[row];
    const detail = index == null ? null : await this.load(index);
    if (this.wanted !== row) return;
    const cards = [...this.cards(detail, row, table)];
    this.box.replaceChildren(...cards.map(([card]) => card));
    for (const [card, draw] of cards) draw?.(card);
    this.box.dataset.row = row;
  }
}
