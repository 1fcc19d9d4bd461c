// The texts can come from data, so there is no end to them.
const MOST_REMEMBERED = 1000;

/** Keeps the results of a function of one short text. */
export function memoize<Result extends {} | null>(make: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(text, (result = make(text)));
    }
    return result;
  };
}
