// Runs the ES modules that plan.html holds as text, since a file on disk cannot import others.

/**
 * Each module is a list of pieces of its source. A number stands for the address of the module at
 * that position, which comes earlier. The last one is run, and holds back the page's load event.
 */
export function runModules(modules) {
  const addresses = [];
  for (const pieces of modules) {
    const source = pieces.map((piece) => (typeof piece === "number" ? addresses[piece] : piece));
    addresses.push(URL.createObjectURL(new Blob(source, { type: "text/javascript" })));
  }
  document.head.append(Object.assign(document.createElement("script"), { type: "module", src: addresses.at(-1) }));
}
