// Accept, reject or rename the chosen row. The page only collects decisions: they take effect when
// an analysis is given their table. Within the app, each change is passed on to it.

const DECISION_COLUMNS = ["mz", "rt_s", "polarity", "decision", "name", "note", "was", "rt_tolerance_s"];
const SAME_MZ = 0.5;

class Review {
  // Comes before the table is built, which shows its column.
  constructor({ table, decided }) {
    Object.assign(this, { cells: table.cells, rows: indices(table.length), isSaved: true });
    table.columns.splice(1, 0, { key: "decision", title: "Your decision", width: 150 });
    this.cells.decision = [];
    this.take(decided);
  }

  take(decisions) {
    const byFeature = new Map();
    for (const row of this.rows) {
      const id = this.cells.feature_id[row];
      if (!byFeature.has(id)) byFeature.set(id, []);
      byFeature.get(id).push(row);
    }
    const fits = (own) => (row) =>
      this.cells.name[row] === (own.name ?? own.found) && !(Math.abs(this.cells.mz[row] - (own.mz ?? NaN)) > SAME_MZ);
    this.decisions = decisions.map((own) => (own.applied ? { row: byFeature.get(own.feature_id)?.find(fits(own)), ...own } : own));
    this.label();
  }

  // A decision is about a lipid, and so about each of its ions.
  subject(row) {
    return this.cells.lipid[row] == null ? `row ${row}` : `lipid ${this.cells.lipid[row]}`;
  }

  label() {
    this.bySubject = new Map(this.decisions.filter((own) => own.row != null).map((own) => [this.subject(own.row), own]));
    for (const row of this.rows) {
      const own = this.bySubject.get(this.subject(row));
      this.cells.decision[row] = !own ? "" : { accept: "✓ accepted", reject: "✗ rejected", rename: `→ ${own.name}` }[own.decision];
    }
  }

  start(results) {
    this.results = results;
    const actions = {
      a: ["Accept", () => this.accept()],
      r: ["Reject", () => this.reject()],
      n: ["New name", () => this.ask("New name", this.cells.name[results.selected], (name) => this.rename(name))],
      c: ["Comment", () => this.comment()],
      u: ["Undo", () => this.set(null)],
    };
    const act = (key) => results.selected != null && actions[key][1]();
    const buttons = Object.entries(actions).map(([key, [title]]) =>
      html("button", { "aria-keyshortcuts": key, onclick: () => act(key) }, title, " ", html("kbd", {}, key)));
    this.input = html("input", { id: "review-text", type: "text", hidden: "", onkeydown: (event) => this.answer(event) });
    this.state = html("span", { id: "review-state", class: "quiet", role: "status" });
    const download = html("button", { id: "save-decisions", onclick: () => this.download() }, "Download decisions");
    byId("table").after(html("div", { id: "review" }, buttons, this.input, this.state, download));
    document.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      if (!Object.hasOwn(actions, key) || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
      if (event.target.matches("input, select")) return;
      event.preventDefault();
      act(key);
    });
    addEventListener("beforeunload", (event) => this.isSaved || event.preventDefault());
    addEventListener("message", (event) => {
      if (event.source !== parent || !Array.isArray(event.data?.decisions)) return;
      this.take(event.data.decisions);
      this.show();
    });
    if (parent !== window) parent.postMessage({ review: "ready" }, "*");
    this.show();
  }

  get current() {
    return this.bySubject.get(this.subject(this.results.selected));
  }

  // The next analysis starts from the rules' name, whatever an earlier decision made of it.
  get ruled() {
    return this.current ? this.current.found : this.cells.name[this.results.selected];
  }

  accept() {
    const name = this.cells.name[this.results.selected];
    if (name == null) return this.show("This feature has no name: give it one.");
    const isOwn = this.current?.decision === "rename" && this.current.name === name;
    if (!isOwn) this.set({ decision: "accept", name });
    this.results.move(1);
  }

  reject() {
    if (this.cells.status[this.results.selected] === "rival") return this.show("This name has already lost.");
    this.set(this.ruled == null ? null : { decision: "reject", name: this.ruled });
    this.results.move(1);
  }

  rename(name) {
    if (name) this.set({ decision: "rename", name, was: this.ruled });
  }

  comment() {
    if (!this.current) return this.show("Decide first, and then comment.");
    this.ask("Comment", this.current.note, (note) => this.set({ ...this.current, note: note || null }));
  }

  ask(title, value, then) {
    const row = this.results.selected;
    this.then = (text) => row === this.results.selected && then(text);
    Object.assign(this.input, { hidden: false, value: value ?? "", placeholder: title, ariaLabel: title });
    this.input.onblur = () => (this.input.hidden = true);
    this.input.focus();
    this.input.select();
    this.show("Enter keeps it, Escape does not.");
  }

  answer(event) {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    if (event.key === "Enter") this.then(this.input.value.trim());
    this.show();
    this.results.box.focus({ preventScroll: true });
  }

  set(changes) {
    const { cells, current } = this;
    const row = this.results.selected;
    const place = { mz: cells.mz[row], rt_s: cells.rt[row], polarity: cells.polarity[row], row };
    const decision = changes && { ...place, note: current?.note, found: this.ruled, ...changes };
    // A runner-up that is accepted takes the place of the feature's other names.
    const isRival = changes && cells.status[row] === "rival";
    const yields = (own) => isRival && own.decision !== "reject" && cells.mz[own.row] === place.mz && cells.rt[own.row] === place.rt_s;
    this.decisions = [...this.decisions.filter((own) => own !== current && !yields(own)), ...(decision ? [decision] : [])];
    this.isSaved = parent !== window;
    if (parent !== window) parent.postMessage({ review: "changed", decisions: this.decisions, text: this.text() }, "*");
    this.label();
    this.show();
    this.results.box.focus({ preventScroll: true });
  }

  show(remark) {
    const lost = this.decisions.filter((own) => own.applied === false).length;
    const count = `${this.decisions.length} decision(s)${lost ? `, ${lost} without a match` : ""}`;
    this.state.textContent = remark ?? (this.isSaved ? count : `${count}; download them, and run again with --decisions`);
    this.results.draw(true);
  }

  text() {
    const keys = DECISION_COLUMNS.filter((key) => key !== "rt_tolerance_s" || this.decisions.some((own) => own[key]));
    return tsv([keys, ...this.decisions.map((own) => keys.map((key) => own[key]))]);
  }

  download() {
    save("decisions.tsv", this.text());
    this.isSaved = true;
    this.show();
  }
}
