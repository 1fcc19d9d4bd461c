// PostgreSQL's text for an array: `{a,"b c",NULL}`. The driver reads only the arrays of some built-in types,
// and knows no delimiter but the comma, which boxes do not use.

/** Parses an array into nested lists, decoding each item with `member`. Bounds, as in `[0:1]={a,b}`, are ignored. */
export function parseArray(text: string, delimiter: string, member: (text: string) => unknown): unknown {
  const tokens = delimiter === ";" ? /[{}]|"(?:[^"\\]|\\.)*"|[^{};]+/gs : /[{}]|"(?:[^"\\]|\\.)*"|[^{},]+/gs;
  const open: unknown[][] = [[]];
  for (const [token] of text.slice(text.indexOf("{")).matchAll(tokens)) {
    let value: unknown;
    if (token === "{") {
      open.push([]);
      continue;
    }
    if (token === "}") value = open.pop();
    else if (token === "NULL") value = null;
    else value = member(token.startsWith('"') ? token.slice(1, -1).replace(/\\(.)/gs, "$1") : token);
    open.at(-1)?.push(value);
  }
  return open[0]?.[0];
}

/** Formats an array, encoding each item with `member`. A list deeper than `depth` is one item, as in `json[]`. */
export function arrayText(
  list: readonly unknown[],
  delimiter: string,
  depth: number,
  member: (value: unknown) => string,
): string {
  const items = list.map((value) => {
    if (value === null || value === undefined) return "NULL";
    if (Array.isArray(value) && depth > 1) return arrayText(value, delimiter, depth - 1, member);
    return typeof value === "number" ? member(value) : `"${member(value).replace(/["\\]/g, "\\$&")}"`;
  });
  return `{${items.join(delimiter)}}`;
}
