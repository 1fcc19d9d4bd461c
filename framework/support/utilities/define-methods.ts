/** Adds methods as a class body would: writable and not enumerable. */
export function defineMethods(target: object, methods: object): void {
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
}
