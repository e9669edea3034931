// Conveniences for the pages that take a table, which also work without this script.
"use strict";

// A file that is dropped anywhere on the page is taken as the form's file.
const chooser = document.querySelector("form input[type=file]");
const hasFile = (event) => chooser && event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFile(event)) return;
  event.preventDefault();
  chooser.classList.add("dropping");
});
addEventListener("dragleave", () => chooser?.classList.remove("dropping"));
addEventListener("drop", (event) => {
  if (!hasFile(event)) return;
  event.preventDefault();
  chooser.classList.remove("dropping");
  chooser.files = event.dataTransfer.files;
  if (chooser.form.elements.text) chooser.form.elements.text.value = "";
  if ("previews" in chooser.form.dataset) chooser.form.requestSubmit();
});

for (const picker of document.querySelectorAll("select[data-picks-table]")) {
  picker.addEventListener("change", () => picker.form.requestSubmit());
}

// As plain text, a copied table loses its merged cells, and 10⁶ becomes 106.
const TELLING_STYLE = /vertical-align:\s*(?:super|sub)|text-decoration[\w-]*:[^;"]*line-through|display:\s*none/gi;
const TELLING_TAG = /<(?:sup|sub|s|del|strike|br)[\s/>]|(?:col|row)span="?(?!1\b)\d/i;

function bare(html) {
  const keep = (all, name, value) => {
    if (/span$|^(?:alt|hidden)$/i.test(name) || (name === "class" && /<style/i.test(html))) return all;
    const telling = name === "style" && value.match(TELLING_STYLE);
    return telling ? ` style="${telling.join(";")}"` : "";
  };
  return html
    .replace(/<\w(?:[^>"]|"[^"]*")*>/g, (tag) => tag.replace(/\s([\w:-]+)="([^"]*)"/g, keep))
    .replace(/<tr\b/gi, "\n$&");
}

for (const box of document.querySelectorAll(".pasted textarea")) {
  box.addEventListener("paste", (event) => {
    const html = event.clipboardData.getData("text/html");
    const replacesAll = box.selectionEnd - box.selectionStart >= box.value.trim().length;
    const isRich = TELLING_TAG.test(html) || html.match(TELLING_STYLE);
    if (!replacesAll || !/<t[dh][\s>]/i.test(html) || !isRich) return;
    event.preventDefault();
    box.value = bare(html).trim();
  });
}
