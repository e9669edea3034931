SwaggerUIBundle({
  dom_id: "#api",
  url: document.getElementById("api").dataset.document,
  // The default would send the document's address to an outside validator.
  validatorUrl: null,
  tryItOutEnabled: true,
  defaultModelsExpandDepth: 0,
  // Colouring a long answer freezes the page.
  syntaxHighlight: false,
});
