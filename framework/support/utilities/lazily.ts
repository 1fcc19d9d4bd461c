/** Creates a value on first use. For costly, rarely needed values such as `Intl` objects. */
export function lazily<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
