// Bounded, because the arguments may come from user data.
const MAX_CACHED = 1000;

/** Caches the results of a function that takes one short string. */
export function memoize<Result extends {} | null>(make: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size >= MAX_CACHED) known.clear();
      known.set(text, (result = make(text)));
    }
    return result;
  };
}
