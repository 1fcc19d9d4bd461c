const fallbacks = new WeakMap<object, Set<string>>();

/**
 * Adds a feature's methods as a class body would: writable and not enumerable. An application may be older than
 * the feature and use the same names, so all but the `reserved` ones are only fallbacks.
 */
export function defineMethods(target: object, methods: object, reserved: readonly string[] = []): void {
  const names = fallbacks.get(target) ?? new Set();
  fallbacks.set(target, names);
  for (const [name, value] of Object.entries(methods)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
    if (!reserved.includes(name)) names.add(name);
  }
}

/** Whether `target` has this method from a feature, so that an action, column or plugin may take its name. */
export function isFallback(target: object, name: string): boolean {
  return fallbacks.get(target)?.has(name) === true;
}
