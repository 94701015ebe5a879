// The table and its filters. Only the rows in view exist as elements.

const ROW_HEIGHT = 24;
const HEAD_HEIGHT = 28;
const SPARE_ROWS = 12;
const UNSET = "(none)";

const cellText = (table, column, row) => formatted(table.cells[column.key][row], column.digits);
const cellOf = (table, column, row) => {
  const text = cellText(table, column, row);
  return html("td", column.digits == null ? { title: text } : { class: "number" }, text);
};
const naturally = new Intl.Collator("en", { numeric: true }).compare;

// Each filter is a control, and a function that gives its test of a row, or null if it is off.
function choiceFilter({ key, title, filter, opens_on }, cells) {
  const parts = cells.map((cell) => (!cell ? [UNSET] : filter === "list" ? cell.split(",") : [cell]));
  const choices = [...new Set(parts.flat())].sort(naturally);
  const options = choices.map((choice, n) => html("option", { value: n }, choice));
  const input = html("select", { id: `filter-${key}` }, html("option", { value: "" }, "all"), options);
  if (choices.includes(opens_on)) input.value = choices.indexOf(opens_on);
  const test = () => (input.value === "" ? null : (row) => parts[row].includes(choices[input.value]));
  return { input, test, label: html("label", {}, `${title} `, input) };
}

function limitFilter({ key, title, filter }, cells) {
  const input = html("input", { id: `filter-${key}`, type: "number", min: 0, max: 1, step: 0.01 });
  input.disabled = cells.every((cell) => cell == null);
  const sign = filter === "at most" ? 1 : -1;
  const test = () =>
    input.value === "" ? null : (row) => cells[row] != null && sign * cells[row] <= sign * input.valueAsNumber;
  return { input, test, label: html("label", {}, `${title} ${sign > 0 ? "≤" : "≥"} `, input) };
}

function firstFilter({ key, title }, cells, table) {
  const input = html("input", { id: `filter-${key}`, type: "checkbox", checked: "" });
  // The second lipid under one precursor is no runner-up.
  const isSecond = (row) => table.cells.flags?.[row]?.split(",").includes("mixed");
  const test = () => (input.checked ? (row) => (cells[row] ?? 1) === 1 || isSecond(row) : null);
  return { input, test, label: html("label", {}, input, ` ${title} 1 only`) };
}

// Every word must begin a word of the row, so that "PC 34" does not find LPC or m/z 734.
function searchFilter(table) {
  const input = html("input", { id: "search", type: "search", placeholder: "Search, such as PC 34:1", "aria-label": "Search" });
  const keys = ["species", "formula"].filter((key) => key in table.cells);
  const columns = table.columns.filter((c) => c.digits == null || ["mz", "q1", "q3"].includes(c.key));
  const spaced = (text) => ` ${text.toLowerCase().replace(/[/_,([\]-]/g, " ").replace(/\s+/g, " ").trim()}`;
  let texts = null;
  const test = () => {
    const words = input.value.split(/\s+/).filter(Boolean).map(spaced);
    if (!words.length) return null;
    texts ??= indices(table.length).map((row) =>
      spaced([...columns.map((c) => cellText(table, c, row)), ...keys.map((key) => table.cells[key][row])].join(" ")));
    return (row) => words.every((word) => texts[row].includes(word));
  };
  return { input, test, label: input };
}

class ResultTable {
  constructor(table, onFilter, onSelect) {
    Object.assign(this, { table, onFilter, onSelect, selected: null, order: indices(table.length) });
    const makers = { choice: choiceFilter, list: choiceFilter, "at most": limitFilter, "at least": limitFilter, first: firstFilter };
    const filtered = table.columns.filter((column) => column.filter);
    this.filters = [searchFilter(table), ...filtered.map((c) => makers[c.filter](c, table.cells[c.key], table))];
    this.count = html("span", { id: "shown", class: "quiet", role: "status" });
    fill(byId("filters"), { oninput: () => this.filter() }, [this.filters.map((f) => f.label), this.count]);

    this.columns = table.columns.filter((c) => !table.length || table.cells[c.key].some((cell) => cell != null));
    this.heads = this.columns.map((column) => html(
      "th",
      { class: column.digits == null ? null : "number", style: `width: ${this.widthOf(column)}px` },
      html("button", { onclick: () => this.sort(column) }, column.title),
    ));
    this.body = html("tbody", { onclick: (event) => this.click(event) });
    const grid = html("table", {}, html("thead", {}, html("tr", {}, this.heads)), this.body);
    this.box = fill(byId("table"), { onscroll: () => this.draw(), onkeydown: (event) => this.step(event) }, [grid]);
    new ResizeObserver(() => this.draw()).observe(this.box);
  }

  widthOf(column) {
    if (column.width) return column.width;
    let longest = "";
    for (let row = 0; row < this.table.length; row++) {
      const text = cellText(this.table, column, row);
      if (text.length > longest.length) longest = text;
    }
    ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;
    const width = Math.max(ruler.measureText(longest).width, 1.15 * ruler.measureText(column.title).width);
    return Math.min(width, column.filter === "list" ? 140 : 240) + 18;
  }

  filter() {
    const tests = this.filters.map((filter) => filter.test()).filter(Boolean);
    this.rows = this.order.filter((row) => tests.every((test) => test(row)));
    this.kept = new Set(this.rows);
    this.count.textContent = `${this.rows.length.toLocaleString("en")} of ${this.table.length.toLocaleString("en")} rows`;
    this.box.scrollTop = 0;
    this.draw(true);
    this.onFilter();
  }

  sort(column) {
    const head = this.heads[this.columns.indexOf(column)];
    const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    this.heads.forEach((other) => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const cells = this.table.cells[column.key];
    const compare = column.digits == null ? naturally : (a, b) => a - b;
    this.order.sort((a, b) =>
      cells[a] == null || cells[b] == null ? (cells[a] == null) - (cells[b] == null) : sign * compare(cells[a], cells[b]));
    this.filter();
  }

  draw(changed = false) {
    if (!this.rows) return;
    const first = Math.max(0, Math.floor(this.box.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const stop = Math.min(this.rows.length, first + Math.ceil(this.box.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    if (!changed && this.drawn === `${first} ${stop}`) return;
    this.drawn = `${first} ${stop}`;
    const space = (rows) => html("tr", { style: `height: ${rows * ROW_HEIGHT}px` });
    const lines = this.rows.slice(first, stop).map((row) => this.line(row, this.columns));
    const nothing = this.table.length ? "No row passes the filters." : this.table.empty;
    if (!this.rows.length) lines.push(html("tr", {}, html("td", { colspan: this.columns.length, class: "quiet" }, nothing)));
    this.body.replaceChildren(space(first), ...lines, space(this.rows.length - stop));
  }

  line(row, columns) {
    const cells = columns.map((column) => cellOf(this.table, column, row));
    return html("tr", { "data-row": row, "aria-selected": row === this.selected }, cells);
  }

  click(event) {
    const line = event.target.closest("tr[data-row]");
    if (line) this.select(Number(line.dataset.row));
  }

  step(event) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    this.move(by);
  }

  move(by) {
    const next = this.rows[this.rows.indexOf(this.selected) + by];
    if (next != null) this.select(next);
  }

  select(row) {
    this.selected = row;
    const top = this.rows.indexOf(row) * ROW_HEIGHT;
    if (top >= 0) {
      const least = top + ROW_HEIGHT + HEAD_HEIGHT - this.box.clientHeight;
      this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, least));
    }
    this.draw(true);
    this.onSelect(row);
  }
}
