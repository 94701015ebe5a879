function fail(error) {
  Object.assign(byId("failure"), { hidden: false, textContent: `This browser cannot show the report: ${error}` });
  console.error(error);
}

async function start() {
  const data = await unpack("data");
  const details = new Details(data);
  const linked = [];
  const review = data.decided && new Review(data);
  const table = new ResultTable(
    data.table,
    () => linked.forEach((plot) => plot.draw()),
    (row) => {
      linked.forEach((plot) => plot.mark(row));
      details.show(row, table).catch(fail);
    },
  );
  table.filter();
  byId("filters").append(tableButton(table));
  review?.start(table);
  data.charts.forEach((chart, index) => {
    const plot = new Plot(byId(`chart-${index}`), chart, {
      keep: (row) => table.kept.has(row),
      pick: (row) => table.select(row),
      describe: (row) => cellText(data.table, data.table.columns[0], row),
    });
    if (chart.series.some((series) => series.rows)) linked.push(plot);
  });
  if (data.table.first != null) table.select(data.table.first);
  document.body.dataset.ready = "";
}

start().catch(fail);
