"use strict";

// The editor's line numbers, with the lines that have a problem marked.
function startEditor() {
  const text = document.getElementById("yaml");
  const gutter = document.getElementById("gutter");
  let marks = {};
  const number = () => {
    gutter.replaceChildren(...text.value.split("\n").map((_, index) =>
      Object.assign(document.createElement("div"), { textContent: index + 1, className: marks[index + 1] ?? "" })));
    gutter.scrollTop = text.scrollTop;
  };
  $(text).on("input change", number);
  text.addEventListener("scroll", () => (gutter.scrollTop = text.scrollTop));
  Shiny.addCustomMessageHandler("marked-lines", (lines) => {
    marks = lines;
    number();
  });
  $(document).on("click", ".problem", (event) => {
    const line = Number(event.currentTarget.dataset.line);
    const lines = text.value.split("\n");
    const end = lines.slice(0, line).join("\n").length;
    text.focus();
    text.setSelectionRange(end - (lines[line - 1] ?? "").length, end);
    text.scrollTop = (line - 5) * parseFloat(getComputedStyle(text).lineHeight);
  });
  number();
}

// Text that is neither a template nor downloaded is discarded only after asking.
function guardEdits() {
  const text = document.getElementById("yaml");
  const template = document.getElementById("template");
  const mayDiscard = () => text.value === kept || confirm("Discard your edits? They have not been downloaded.");
  let kept = text.value;
  let chosen = template.value;
  let isOpening = false;
  $(text).on("change", (event) => {
    if (!isOpening || event.originalEvent) return; // only the server's text is a template
    kept = text.value;
    isOpening = false;
  });
  document.getElementById("save_rule").addEventListener("click", () => (kept = text.value));
  document.addEventListener("change", (event) => {
    if (event.target !== template) return;
    isOpening = mayDiscard();
    if (isOpening) {
      chosen = template.value;
    } else {
      event.stopPropagation();
      template.value = chosen;
    }
  }, true);
  document.addEventListener("click", (event) => {
    if (event.target.closest("#take_learned") && !mayDiscard()) event.stopPropagation();
  }, true);
  window.addEventListener("beforeunload", (event) => {
    if (text.value !== kept) event.preventDefault();
  });
}

// The server refuses a file that is too large; this says so before it is sent.
function refuseLargeFiles(event) {
  const limit = Number(document.querySelector('meta[name="max-upload"]').content);
  const large = [...(event.target.files ?? [])].find((file) => file.size > limit * 2 ** 20);
  if (!large) return;
  event.stopPropagation();
  event.target.value = "";
  Shiny.setInputValue("too_large", large.name, { priority: "event" });
}

// Run would otherwise start with the files of the upload before.
function holdRunDuringUploads() {
  const update = () => {
    const busy = document.querySelector(".shiny-file-input-progress.active[style*='visible']");
    document.getElementById("run").disabled = Boolean(busy);
  };
  for (const bar of document.querySelectorAll(".shiny-file-input-progress")) {
    new MutationObserver(update).observe(bar, { attributes: true });
  }
}

document.addEventListener("change", refuseLargeFiles, true);
document.addEventListener("DOMContentLoaded", () => {
  startEditor();
  guardEdits();
  holdRunDuringUploads();
});
