import { invalidRoute } from "./errors.ts";
import { isUrlOption } from "./url-options.ts";

/** One `/`-separated part of a pattern: `users`, `[key]` or `*[rest]`. */
export type Segment =
  | { readonly kind: "literal"; readonly text: string; readonly lowerCase: string }
  | { readonly kind: "variable" | "rest"; readonly name: string };

export interface Pattern {
  readonly segments: readonly Segment[];
  /** The variables that need a value, in order. */
  readonly variables: readonly string[];
  /** Whether the last segment may end in an extension. */
  readonly hasFormat: boolean;
}

export const FORMAT_SUFFIX = ".[format]";

const VARIABLE = /^(\*?)\[([a-z]\w*)\]$/i;
const OPTIONS_THAT_ARE_VARIABLES = new Set(["controller", "action", "key"]);

/** Parses a pattern such as `posts/[year]/[slug].[format]`. Throws if it is invalid. */
export function parsePattern(pattern: string): Pattern {
  const hasFormat = pattern.endsWith(FORMAT_SUFFIX);
  const path = hasFormat ? pattern.slice(0, -FORMAT_SUFFIX.length) : pattern;
  const segments = path
    .split("/")
    .filter(Boolean)
    .map((text) => parseSegment(text, pattern));
  const variables = segments.flatMap((segment) => (segment.kind === "literal" ? [] : segment.name));

  if (segments.slice(0, -1).some(({ kind }) => kind === "rest")) {
    throw invalidRoute(pattern, "goes on after a `*[variable]`", "Put that variable last.");
  }
  if (hasFormat && segments.length === 0) {
    throw invalidRoute(pattern, "has nothing before `.[format]`", "Use `?format=` at the root.");
  }
  const names = hasFormat ? [...variables, "format"] : variables;
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw invalidRoute(pattern, `has \`[${repeated}]\` twice`, "Rename one.");
  return { segments, variables, hasFormat };
}

function parseSegment(text: string, pattern: string): Segment {
  const [, star, name] = VARIABLE.exec(text) ?? [];
  if (name === undefined) {
    if (!/[[\]]|^[:*]|^\.\.?$/.test(text)) return { kind: "literal", text, lowerCase: text.toLowerCase() };
    throw invalidRoute(
      pattern,
      `has a segment, \`${text}\`, that is neither plain text nor a variable`,
      "A variable is a whole segment in brackets, as in `users/[key]`.",
    );
  }
  if (isUrlOption(name) && !OPTIONS_THAT_ARE_VARIABLES.has(name)) {
    throw invalidRoute(pattern, `names a variable after the \`${name}\` option of URLFor`, "Rename it.");
  }
  return { kind: star ? "rest" : "variable", name };
}
