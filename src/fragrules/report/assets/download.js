// Saves tables from the page as tab-separated text.

// As in the tables beside the report, text that a spreadsheet would run gets an apostrophe.
function tsvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^[=+\-@]/.test(value) ? `'${value}` : value;
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const tsv = (rows) => rows.map((cells) => `${cells.map(tsvCell).join("\t")}\n`).join("");

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// The rows that pass the filters, in their present order.
function tableButton(results) {
  const onclick = () => {
    const keys = results.columns.map((column) => column.key);
    const titles = results.columns.map((column) => column.title);
    save("table.tsv", tsv([titles, ...results.rows.map((row) => keys.map((key) => results.table.cells[key][row]))]));
  };
  return html("button", { id: "save-table", onclick }, "Download these rows");
}
