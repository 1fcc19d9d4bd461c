/** An option that takes one value or several. */
export type OneOrMany<Item> = Item | readonly Item[];

/** `Array.isArray`, narrowing to read-only arrays and without `any`. */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** The values of a {@link OneOrMany} option; none when it was left out. */
export function listOf<Item>(value: OneOrMany<Item> | undefined): readonly Item[] {
  if (value === undefined) return [];
  return isList(value) ? value : [value];
}
