// Conveniences only: every page works without this script.
"use strict";

// Leaves out the fields that the chosen function has no use for.
for (const form of document.querySelectorAll("form[data-only-for]")) {
  const onlyFor = JSON.parse(form.dataset.onlyFor);
  const update = () => {
    for (const [name, functions] of Object.entries(onlyFor)) {
      const control = form.elements[name];
      if (!control) continue;
      const isUnused = !functions.includes(form.elements.function.value);
      const isLeftOut = isUnused && !control.hasAttribute("aria-invalid");
      control.disabled = control.closest(".field").hidden = isLeftOut;
    }
  };
  form.addEventListener("change", update);
  addEventListener("pageshow", update);
  update();
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) {
    event.preventDefault();
    return;
  }
  form.querySelector(".busy")?.removeAttribute("hidden");
});

// Going back shows the page as it was left.
addEventListener("pageshow", () => {
  for (const busy of document.querySelectorAll(".busy")) busy.hidden = true;
});

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
