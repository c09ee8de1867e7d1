// Starts the API's reference. Its validator is another origin, so it is off.
// Deep links are off too, since each would be a link inside a button, which screen readers cannot use.

globalThis["SwaggerUIBundle"]({ url: "./openapi.json", dom_id: "#reference", deepLinking: false, validatorUrl: null });
