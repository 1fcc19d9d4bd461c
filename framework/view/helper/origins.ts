// Preact calls a helper after its template has returned, so a helper's error has no application code in its
// stack. In development, the stack is captured when each tag is created, and appended to such errors.

const origins = new WeakMap<object, { stack?: string }>();

/** A helper that records where its tags are created. */
export interface Traced {
  readonly noteOrigin?: (props: object) => void;
}

function noteOrigin(props: object): void {
  const origin = {};
  Error.captureStackTrace(origin, noteOrigin);
  origins.set(props, origin);
}

/** Wraps a helper so that its errors' stack traces include the tag that caused them. */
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
