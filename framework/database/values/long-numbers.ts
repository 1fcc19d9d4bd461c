import { compareDecimals, parseDecimal } from "./decimal.ts";
import { JSON_TOKEN } from "./json-text.ts";

// JSON and PostgreSQL's `numeric[]` can hold numbers that JavaScript rounds when it reads them. When another part
// of such a value changes, these functions restore the lost digits.

function isRounded(token: string): boolean {
  const [exact, read] = [parseDecimal(token), parseDecimal(String(Number(token)))];
  return exact === undefined || read === undefined || compareDecimals(exact, read) !== 0;
}

/**
 * Replaces each rounded number in `text` with its exact digits from `source`. Returns undefined if it cannot: when
 * different numbers were rounded to the same one, or one was too large to read at all.
 */
export function restoreDigits(text: string, source: string): string | undefined {
  if (!/[\d.]{16}|\de[+-]?\d{3}/i.test(source)) return text;
  const spellings = new Map<number, Set<string>>();
  for (const [token] of source.matchAll(JSON_TOKEN)) {
    if (token.startsWith('"')) continue;
    const number = Number(token);
    // JSON writes an infinite number as null.
    if (!Number.isFinite(number) && /\bnull\b/.test(text)) return undefined;
    const known = spellings.get(number) ?? new Set();
    spellings.set(number, known.add(isRounded(token) ? token : String(number)));
  }
  let isCertain = true;
  const restored = text.replace(JSON_TOKEN, (token) => {
    const [spelling = token, other] = spellings.get(Number(token)) ?? [];
    isCertain &&= other === undefined;
    return spelling;
  });
  return isCertain ? restored : undefined;
}
