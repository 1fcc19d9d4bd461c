// Preact calls a helper after its template has returned, so the stack of a helper's error has no line of the
// application. While developing, the place where each tag was written is kept for that case.

const origins = new WeakMap<object, { stack?: string }>();

/** A helper that wants to hear where its tags are written. */
export interface Traced {
  readonly noteOrigin?: (props: object) => void;
}

function noteOrigin(props: object): void {
  const origin = {};
  Error.captureStackTrace(origin, noteOrigin);
  origins.set(props, origin);
}

/** The same helper, whose errors lead to the tag that caused them. */
export function traced(helper: (...args: unknown[]) => unknown): typeof helper & Traced {
  const call = (...args: unknown[]): unknown => {
    try {
      return helper(...args);
    } catch (error) {
      const frames = origins.get(Object(args[0]))?.stack?.split("\n").slice(1);
      if (frames && error instanceof Error) error.stack = [error.stack, ...frames].join("\n");
      throw error;
    }
  };
  return Object.assign(call, { noteOrigin });
}
