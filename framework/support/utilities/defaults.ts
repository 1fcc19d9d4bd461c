/** Options laid over defaults. One that is `undefined` counts as left out. */
export function withDefaults<Defaults extends object>(defaults: Defaults, options: unknown): Defaults {
  const merged = Object.assign({}, defaults);
  if (typeof options !== "object" || options === null) return merged;
  for (const name in options) {
    const value = options[name as keyof object];
    if (value !== undefined) merged[name as keyof object] = value;
  }
  return merged;
}

/** {@link withDefaults} for calls where an `undefined` option with no default differs from none, as `key` does. */
export function filledIn<Defaults extends object, Options extends object>(
  defaults: Defaults,
  options: Options,
): Defaults & Options {
  return { ...options, ...withDefaults(defaults, options) };
}
