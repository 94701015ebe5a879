// A feature of a study across its samples.

function sampleTraceChart(detail, samples) {
  const series = detail.samples.map(({ sample, rt, share, top }) => ({
    ...samples[sample], kind: "line", tip: samples[sample].sample, x: summed(rt, 10), y: share.map((s) => (s * top) / 100),
  }));
  const note = series.length < samples.length ? `${series.length} of ${samples.length} samples are drawn.` : "";
  const labels = { x_label: "Aligned retention time (s)", y_label: "Intensity" };
  return { title: "Chromatograms across samples", ...labels, from_zero: true, series, note };
}

function areaChart(detail, { samples, withAreas }) {
  const series = withAreas.flatMap((index, i) => {
    if (detail.areas[i] == null) return [];
    const own = samples[index];
    const tip = detail.filled[i] ? `${own.sample} (filled in)` : own.sample;
    return { ...own, kind: "points", tip, hollow: detail.filled[i], x: [index + 1], y: [detail.areas[i]] };
  });
  const some = withAreas.length < samples.length ? ` ${withAreas.length} of ${samples.length} samples are drawn.` : "";
  return {
    title: "Areas",
    x_label: "Sample number",
    y_label: "Area",
    from_zero: true,
    wholeX: true,
    xRange: [0.5, samples.length + 0.5],
    series,
    note: `Open marks were filled in from the raw signal.${some}`,
  };
}

function amountChart(title, values, unit, { injections, injectionCount }) {
  const byName = new Map();
  injections.forEach((own, i) => {
    if (values[i] == null) return;
    if (!byName.has(own.name)) byName.set(own.name, { ...own, kind: "points", x: [], y: [], tips: [] });
    const series = byName.get(own.name);
    series.x.push(own.place);
    series.y.push(values[i]);
    series.tips.push(own.sample);
  });
  const note = injections.length < injectionCount ? `${injections.length} of ${injectionCount} samples are drawn.` : "";
  return { title, x_label: "Injection number", y_label: unit, from_zero: true, series: [...byName.values()], note };
}

function isotopologueChart({ fraction, corrected }, palette) {
  const bars = (name, y, shift, colour) => ({ name, kind: "bars", x: y.map((_, n) => n + shift), y, colour, share: 0.38 });
  return {
    title: "Isotopologues",
    x_label: "Labelled atoms",
    y_label: "Share of the signal (%)",
    from_zero: true,
    wholeX: true,
    xRange: [-0.6, fraction.length - 0.4],
    series: [bars("measured", fraction, -0.2, GREY), bars("corrected for natural abundance", corrected, 0.2, palette[0].colour)],
  };
}
