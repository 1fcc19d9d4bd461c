/** Merges options over defaults. An `undefined` option counts as omitted. */
export function withDefaults<Defaults extends object>(defaults: Defaults, options: unknown): Defaults {
  const merged = Object.assign({}, defaults);
  if (typeof options !== "object" || options === null) return merged;
  for (const name in options) {
    const value = options[name as keyof object];
    if (value !== undefined) merged[name as keyof object] = value;
  }
  return merged;
}

/**
 * Like {@link withDefaults}, but keeps an `undefined` option that has no default. For calls where
 * `{ key: undefined }` differs from `{}`.
 */
export function withDefaultsKeepingUndefined<Defaults extends object, Options extends object>(
  defaults: Defaults,
  options: Options,
): Defaults & Options {
  return { ...options, ...withDefaults(defaults, options) };
}
