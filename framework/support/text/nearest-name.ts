import { distance } from "fastest-levenshtein";
import { foldName } from "./names.ts";

/** Lists up to this long are shown in full, which covers all of the framework's own lists of choices. */
const MAX_NAMES_LISTED = 30;
/** From a longer list, only this many of the closest names are shown. */
const MAX_SIMILAR_LISTED = 12;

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
  if (names.length <= MAX_NAMES_LISTED) return `Use one of ${listOfNames(names)}.`;
  const similar = bySimilarity(wrong, names).slice(0, MAX_SIMILAR_LISTED);
  return `Use one of ${listOfNames(similar)}, or ${names.length - similar.length} more.`;
}

function listOfNames(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(", ");
}

/** Names that contain the wrong one, or that it contains, come first. Then those with the fewest edits. */
function bySimilarity(wrong: string, names: readonly string[]): string[] {
  const folded = foldName(wrong).slice(0, 100);
  const scoreOf = (name: string): number =>
    name.includes(folded) || folded.includes(name) ? 0 : distance(folded, name);
  return names
    .map((name) => ({ name, score: scoreOf(foldName(name)) }))
    .sort((one, other) => one.score - other.score)
    .map(({ name }) => name);
}
