import { lazily } from "../../support/utilities/lazily.ts";

/** Text for a helper. A column that is null counts as empty. */
export type Text = string | null | undefined;

const segmenter = lazily(() => new Intl.Segmenter("en", { granularity: "grapheme" }));

// Below U+0300 every code unit is a whole grapheme, except for CR followed by LF.
const MAY_JOIN = /\r|[\u0300-\uffff]/;

// Each step of `Intl.Segmenter` takes time proportional to its whole input, so it is fed small windows.
const WINDOW = 256;

/** The first `limit` graphemes: a flag, a family emoji or an accented letter counts as one. */
export function charactersOf(text: string, limit = Infinity): string[] {
  if (!MAY_JOIN.test(text)) return text.slice(0, limit).split("");
  const characters: string[] = [];
  let [start, width] = [0, WINDOW];
  while (start < text.length && characters.length < limit) {
    const end = start + width + (isLowSurrogate(text.charCodeAt(start + width)) ? 1 : 0);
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

function isLowSurrogate(codeUnit: number): boolean {
  return codeUnit >= 0xdc00 && codeUnit <= 0xdfff;
}

// Bounded, because phrases are often a visitor's search. A larger regex is slow,
// and eventually fails to compile.
const [MAX_PHRASES, MAX_PHRASE_LENGTH] = [100, 1000];

/**
 * Finds the phrases, ignoring case and never splitting a grapheme. If two start together, the longer wins.
 */
export function findPhrases(text: string, phrases: readonly string[]): [start: number, end: number][] {
  const patterns = phrases
    .filter((phrase) => phrase !== "" && phrase.length <= MAX_PHRASE_LENGTH)
    .slice(0, MAX_PHRASES)
    .sort((one, other) => other.length - one.length)
    .map(escapeRegExp);
  if (patterns.length === 0) return [];
  const matches = [...text.matchAll(new RegExp(patterns.join("|"), "giu"))];
  if (matches.length === 0) return [];

  let offset = 0;
  const boundaries = new Set([0, ...charactersOf(text).map((character) => (offset += character.length))]);
  return matches
    .map(({ index, 0: match }): [number, number] => [index, index + match.length])
    .filter(([start, end]) => boundaries.has(start) && boundaries.has(end));
}

/** Escapes text for use in a regular expression. */
export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
}
