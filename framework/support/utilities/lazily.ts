/** Makes a value when it is first asked for. For what is costly and seldom needed, such as Intl's objects. */
export function lazily<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
