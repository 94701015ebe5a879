"use strict";

// Changes to a finished analysis: decisions from its report, and its samples and standards.

const send = (name, value) => Shiny.setInputValue(name, value, { priority: "event" });

function markPending() {
  document.getElementById("pending").hidden = false;
  document.getElementById("apply").disabled = false;
}

// The report runs in a sandbox, so messages are its only way out.
addEventListener("message", ({ source, data }) => {
  const report = document.getElementById("report");
  if (!report || source !== report.contentWindow) return;
  if (data.review === "ready" && report.dataset.decisions) {
    source.postMessage({ decisions: JSON.parse(report.dataset.decisions) }, "*");
  } else if (data.review === "changed") {
    report.dataset.decisions = JSON.stringify(data.decisions);
    send("review", JSON.stringify({ job: report.dataset.job, decisions: data.decisions, text: data.text }));
    markPending();
  }
});

document.addEventListener("input", ({ target }) => {
  if (!target.closest("[data-edits]")) return;
  const tick = target.closest("tr").querySelector("[type=checkbox]");
  if (tick && tick !== target) tick.checked = true;
  markPending();
});

document.addEventListener("paste", (event) => {
  const { field } = event.target.dataset ?? {};
  const values = event.clipboardData.getData("text").trimEnd().split(/\r?\n/);
  if (!field || values.length < 2) return;
  event.preventDefault();
  const cells = [...event.target.closest("table").querySelectorAll(`[data-field="${field}"]`)];
  cells.slice(cells.indexOf(event.target)).slice(0, values.length).forEach((cell, n) => {
    cell.value = values[n];
    cell.dispatchEvent(new Event("input", { bubbles: true }));
  });
  sendTable(event.target.closest("table"));
});

function editedRows(table) {
  const lines = [...table.tBodies[0].rows].filter((line) => line.querySelector("[type=checkbox]")?.checked ?? true);
  const rows = lines.map((line) =>
    Object.fromEntries([...line.querySelectorAll("[data-field]")].map((cell) => [cell.dataset.field, cell.value.trim()])));
  return rows.filter((row) => row.name !== "");
}

function sendTable(table) {
  const { job } = document.getElementById("report").dataset;
  send("edited", JSON.stringify({ job, [table.dataset.edits]: editedRows(table) }));
}

// A cell reports its change when it is left, which is before Apply is pressed.
document.addEventListener("change", ({ target }) => {
  const table = target.closest("[data-edits]");
  if (table) sendTable(table);
});

document.addEventListener("click", ({ target }) => target.id === "apply" && send("apply_edits", true));
