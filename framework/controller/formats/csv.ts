import { type PlainData, toPlainData } from "./plain-data.ts";

/** A CSV table with a header line and a line per record. Nested values are written as JSON. */
export function toCsv(data: unknown): string {
  const records = [toPlainData(data)].flat().map(asRecord);
  const columns = [...new Set(records.flatMap((record) => [...record.keys()]))];
  if (columns.length === 0) return "";
  const lines = [columns, ...records.map((record) => columns.map((column) => record.get(column) ?? null))];
  return lines.map((cells) => `${cells.map(cell).join(",")}\r\n`).join("");
}

function asRecord(value: PlainData): Map<string, PlainData> {
  return new Map(typeof value === "object" && value !== null ? Object.entries(value) : [["value", value]]);
}

function cell(value: PlainData): string {
  if (value === null) return "";
  const text = withoutFormula(typeof value === "object" ? JSON.stringify(value) : String(value));
  // Semicolons and tabs are quoted too, since some spreadsheets split cells at them.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Prevents formula injection: puts an apostrophe before text that a spreadsheet would run as a formula. */
function withoutFormula(text: string): string {
  const isNumber = /^-\d+(\.\d+)?(e[+-]\d+)?$/.test(text);
  return !isNumber && /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
}
