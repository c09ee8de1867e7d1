// Answers for the crew's page from a copy when the server does not, so that it reloads without a connection.
// main.js makes the copy. Plans and ticks are not in it.

const PATIENCE_MS = 4000;

async function answer(request) {
  const copy = await caches.match(request.url.split("#")[0], { ignoreVary: true });
  if (!copy) return fetch(request);
  // The copy also stands in for an answer that begins and is then cut off.
  const whole = (response) => response.clone().blob().then(() => response);
  const fresh = fetch(request).then((response) => (response.status < 500 ? whole(response) : copy)).catch(() => copy);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, copy))]);
}

addEventListener("fetch", (/** @type {any} */ event) => {
  if (!event.request.headers.has("Authorization")) event.respondWith(answer(event.request));
});
