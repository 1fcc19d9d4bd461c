import { lazily } from "../../support/utilities/lazily.ts";

/** Text for a helper. A column that is null counts as empty. */
export type Text = string | null | undefined;

const segmenter = lazily(() => new Intl.Segmenter("en", { granularity: "grapheme" }));

// Below U+0300 nothing joins its neighbour, but for CR before LF.
const MAY_JOIN = /\r|[\u0300-\uffff]/;

// Each step of the segmenter costs as much as its whole input, so it is given a little at a time.
const WINDOW = 256;

/** The first `limit` characters as a reader counts them: a flag, a family or an accented letter is one. */
export function charactersOf(text: string, limit = Infinity): string[] {
  if (!MAY_JOIN.test(text)) return text.slice(0, limit).split("");
  const characters: string[] = [];
  let [start, width] = [0, WINDOW];
  while (start < text.length && characters.length < limit) {
    const end = start + width + (isSecondHalf(text.charCodeAt(start + width)) ? 1 : 0);
    const before = start;
    for (const { segment } of segmenter().segment(text.slice(start, end))) {
      // The window's last character may go on beyond it.
      if (end < text.length && start + segment.length === end) break;
      characters.push(segment);
      start += segment.length;
      if (width > WINDOW) break;
    }
    width = start === before ? width * 2 : WINDOW;
  }
  return characters.slice(0, limit);
}

function isSecondHalf(codeUnit: number): boolean {
  return codeUnit >= 0xdc00 && codeUnit <= 0xdfff;
}

// Phrases are often a visitor's search. Past these sizes a pattern is slow, and then fails to compile.
const [MOST_PHRASES, LONGEST_PHRASE] = [100, 1000];

/** Where the phrases occur as whole characters, ignoring case. Of two at one place, the longer is taken. */
export function findPhrases(text: string, phrases: readonly string[]): [start: number, end: number][] {
  const patterns = phrases
    .filter((phrase) => phrase !== "" && phrase.length <= LONGEST_PHRASE)
    .slice(0, MOST_PHRASES)
    .sort((one, other) => other.length - one.length)
    .map(literally);
  if (patterns.length === 0) return [];
  const matches = [...text.matchAll(new RegExp(patterns.join("|"), "giu"))];
  if (matches.length === 0) return [];

  let offset = 0;
  const boundaries = new Set([0, ...charactersOf(text).map((character) => (offset += character.length))]);
  return matches
    .map(({ index, 0: match }): [number, number] => [index, index + match.length])
    .filter(([start, end]) => boundaries.has(start) && boundaries.has(end));
}

/** The pattern that matches just this text. */
export function literally(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
}
