export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function figure(value: number, decimals = 0): string {
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function verdict(isMet: boolean, target: string): string {
  return `(${isMet ? "meets" : "MISSES"} ${target})`;
}

/** Prints Markdown. The first row is the heading. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const [heading, ...body] = rows;
  const widths = heading.map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  console.log(`\n${[heading, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n")}`);
}

/** Progress goes to standard error, so that standard output is the report alone. */
export function progress(message: string): void {
  console.error(message);
}
