// Completes the table's lines from an item master or the library, by sending those without sizes as an order.

import { isFilled, readLine } from "./cargo-columns.js";

export const articleOf = (line) => line.id ?? line.description ?? "";

export const lacksSizes = (line) => isFilled(line) && !((line.diameter || (line.length && line.width)) && line.height);

/** Each line's number goes as its stop, which keeps equal articles apart and leads back to the line. */
export function orderFile({ items, units, master }, isInPieces) {
  const rows = items.flatMap((line, index) => (lacksSizes(line)
    ? [[articleOf(line), readLine(line, units).quantity ?? 1, isInPieces ? "pcs" : "ctn", index + 1]]
    : []));
  const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
  return new File([[["Item No.", "Qty", "UOM", "Stop"], ...rows].map((row) => row.map(quoted).join("\t")).join("\n")], master ? "the item master" : "the library");
}

/** The lines with what the order's `articles` add. What a line says itself stays, but for its pieces. */
export function completed(items, articles) {
  const found = new Map(articles.filter((article) => !lacksSizes(article)).map(({ stop, ...article }) => [Number(stop) - 1, article]));
  return items.map((line, index) => {
    const article = lacksSizes(line) && found.get(index);
    return article ? { ...article, ...line, id: article.id, quantity: article.quantity, row: article.row } : line;
  });
}
