/** Makes a value when it is first asked for. Intl's objects load megabytes of data that most applications never need. */
export function lazily<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
