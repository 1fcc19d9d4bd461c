/** White space, and characters that show nothing, such as a zero-width space or a direction mark. */
const NOTHING_VISIBLE = /^[\s\u0085\u2800\p{Default_Ignorable_Code_Point}]*$/u;

const DIGIT = /\p{Nd}/u;
const FULL_WIDTH_OFFSET = 0xfee0;

/** Whether a reader would see nothing in this text. */
export function isBlankText(text: string): boolean {
  return NOTHING_VISIBLE.test(text);
}

/** Unicode keeps each script's digits in a run from 0 to 9, and some runs follow each other. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/**
 * Normalises a typed number, date or time to ASCII digits and signs, single spaces, and no invisible characters.
 * NFKC would do most of this, but would also turn `5²` into `52`.
 */
export function plainText(text: string): string {
  // Nothing this long is a number or a date, so it is not worth converting.
  if (/^[!-~]*$/.test(text) || text.length > 2000) return text.trim();
  return text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/(?![0-9])\p{Nd}/gu, asciiDigit)
    .replace(/[\u2010-\u2013\u2212\ufe63]/g, "-")
    .replaceAll("\u066b", ".") // The Arabic decimal separator
    .replace(/\s+/g, " ")
    .trim();
}
