import { distance } from "fastest-levenshtein";
import { foldName } from "./names.ts";

const MOST_NAMES_LISTED = 12;

/** The valid name that `wrong` is most likely a misspelling of, if one is close. */
export function nearestName(wrong: string, names: Iterable<string>): string | undefined {
  const folded = foldName(wrong).slice(0, 100);
  let nearest: string | undefined;
  let limit = Math.max(2, Math.floor(folded.length / 3)) + 1;
  for (const name of names) {
    const edits = distance(folded, foldName(name));
    if (edits < limit) [nearest, limit] = [name, edits];
  }
  return nearest;
}

/** A sentence for an error's suggestion: the nearest valid name, or else the valid ones. */
export function suggestName(wrong: string, validNames: Iterable<string>): string {
  const names = [...validNames];
  const nearest = nearestName(wrong, names);
  if (nearest !== undefined) return `Did you mean \`${nearest}\`?`;
  if (names.length === 0) return "There are none to choose from.";
  const listed = names.slice(0, MOST_NAMES_LISTED).map((name) => `\`${name}\``);
  return `Use one of ${listed.join(", ")}${names.length > listed.length ? ", …" : "."}`;
}
