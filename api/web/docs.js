// Starts the API's reference. Its validator is another origin, so it is off.

SwaggerUIBundle({ url: "./openapi.json", dom_id: "#reference", deepLinking: true, validatorUrl: null });
