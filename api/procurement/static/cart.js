// The cart that goes home is the one last saved, so an edited quantity must be saved first.
"use strict";

document.addEventListener("input", (event) => {
  if (!event.target.matches(".counted input")) return;
  const edited = [...document.querySelectorAll(".counted input[name=quantity]")];
  const isUnsaved = edited.some((input) => input.value !== input.defaultValue);
  document.getElementById("send")?.toggleAttribute("disabled", isUnsaved);
  document.getElementById("unsaved")?.toggleAttribute("hidden", !isUnsaved);
});
