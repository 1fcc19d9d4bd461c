import library from "pluralize";
import { foldName, upperFirst } from "./names.ts";

// The library's rules are global to the process, so Wheels' exceptions are kept here instead of added to it.
const UNCHANGED = new Set(
  `advice air blood deer equipment feedback fish food furniture garbage graffiti grass homework housework
  information knowledge luggage mathematics meat milk money music news pollution research rice sand series
  sheep soap software species sugar traffic transportation travel trash water`.split(/\s+/),
);

const PLURALS = new Map([
  ["axis", "axes"],
  ["buffalo", "buffaloes"],
  ["octopus", "octopi"],
  ["virus", "viri"],
]);

const SINGULARS = new Map([...PLURALS].map(([singular, plural]) => [plural, singular]));

/** The last word of a camel-case name, or all of a plain word. */
const LAST_SEGMENT = /(?:\p{Lu}?\p{Ll}{1,64}|\p{Lu}{1,64})$/u;

function inflect(word: string, change: (lowerCase: string) => string): string {
  return word.replace(LAST_SEGMENT, (segment) => {
    const lowerCase = segment.toLowerCase();
    if (UNCHANGED.has(lowerCase)) return segment;
    const changed = change(lowerCase);
    if (segment.length > 1 && segment === segment.toUpperCase()) return changed.toUpperCase();
    return segment === lowerCase ? changed : changed.charAt(0).toUpperCase() + changed.slice(1);
  });
}

/** `PriceBand` → `PriceBands`; `salesPerson` → `salesPeople` */
export function pluralize(word: string): string {
  return inflect(word, (last) => {
    if (SINGULARS.has(last)) return last;
    return PLURALS.get(last) ?? (/(?:tum|ium)$/.test(last) ? `${last.slice(0, -2)}a` : library.plural(last));
  });
}

/** `PriceBands` → `PriceBand`; `salesPeople` → `salesPerson` */
export function singularize(word: string): string {
  return inflect(word, (last) => {
    if (PLURALS.has(last) || last.endsWith("ss")) return last;
    if (/^(?:medi|stadi|premi|aquari|quant)a$/.test(last)) return `${last.slice(0, -1)}um`;
    return SINGULARS.get(last) ?? library.singular(last);
  });
}

/** A name's likely plurals, normalised by `foldName`: `person` gives `people` and `persons`. */
export function pluralsOf(name: string): string[] {
  const folded = foldName(name);
  return [
    foldName(pluralize(name)),
    `${folded}s`,
    ...(/(?:[sxzo]|[cs]h)$/.test(folded) ? [`${folded}es`] : []),
    ...(folded.endsWith("y") ? [`${folded.slice(0, -1)}ies`] : []),
  ];
}

/**
 * Finds the singular of `plural` among `names`. Prefer this to `singularize` when the candidates are known:
 * that can only guess, since `leaves` is the plural of both `leaf` and `leave`.
 */
export function singularAmong(plural: string, names: readonly string[]): string | undefined {
  const [folded, guess] = [foldName(plural), foldName(singularize(plural))];
  return (
    names.find((name) => foldName(name) === guess) ??
    names.find((name) => foldName(name) !== folded && pluralsOf(name).includes(folded)) ??
    names.find((name) => foldName(name) === folded)
  );
}

/**
 * Singularizes a name, using the model's spelling if it fits: `sickLeaves` with the model `leave` →
 * `sickLeave`
 */
export function singularizeLike(plural: string, model: string): string {
  const word = LAST_SEGMENT.exec(model)?.[0].toLowerCase() ?? "";
  const last = LAST_SEGMENT.exec(plural)?.[0] ?? "";
  if (last === "" || singularAmong(last, [word]) === undefined) return singularize(plural);
  return plural.slice(0, -last.length) + (last === last.toLowerCase() ? word : upperFirst(word));
}
