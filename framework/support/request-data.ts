declare const fromRequest: unique symbol;

/** Tells the compiler a value that a visitor sent from one written in code. */
export interface FromRequest {
  readonly [fromRequest]: true;
}

/** Lets any param be read as if it were nested. */
interface Nested extends FromRequest {
  readonly [name: string]: Param | undefined;
}

/**
 * A value that came with the request: text, a list, nested params or an upload, and from a JSON body also
 * a number or a boolean. The visitor chooses which, so narrow it before treating it as one of them.
 */
export type Param = ((string | number | boolean | readonly Param[]) & Nested) | Nested;

// An enumerable symbol, so that a copy made by spreading is still known as request data.
const REQUEST_DATA = Symbol("request data");

/** An object for values from a request. It inherits nothing, so no name reads a built-in member. */
export function newRequestData(): Record<string, unknown> {
  const data = Object.create(null);
  data[REQUEST_DATA] = true;
  return data;
}

/** Whether an object holds values that a visitor sent, rather than values written in code. */
export function isRequestData(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && REQUEST_DATA in value;
}

const FAR_INDEX = 2 ** 32 - 2;

/** Sets a member whose name a visitor chose. */
export function setMember(data: Record<string, unknown>, name: string, value: unknown): void {
  // For the name `1000`, V8 would reserve 12 kB of slots. An object that has once held a far index never does.
  if (Number(name) > 9 && !(FAR_INDEX in data)) {
    data[FAR_INDEX] = undefined;
    delete data[FAR_INDEX];
  }
  data[name] = value;
}
