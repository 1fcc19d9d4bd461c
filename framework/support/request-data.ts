declare const fromRequest: unique symbol;

/** A type brand that distinguishes values from a request from values written in code. */
export interface FromRequest {
  readonly [fromRequest]: true;
}

/** Lets any param be read as if it were nested. */
interface Nested extends FromRequest {
  readonly [name: string]: Param | undefined;
}

/**
 * A value from the request: text, a list, nested params or an upload, and from a JSON body also a number or a
 * boolean. The client controls the type, so narrow it before use.
 */
export type Param = ((string | number | boolean | readonly Param[]) & Nested) | Nested;

// An enumerable symbol, so that a copy made by spreading is still known as request data.
const REQUEST_DATA = Symbol("request data");

/** An object for request values. It has no prototype, so a name like `constructor` finds no built-in. */
export function newRequestData(): Record<string, unknown> {
  const data = Object.create(null);
  data[REQUEST_DATA] = true;
  return data;
}

/** Whether an object holds values from a request, rather than values written in code. */
export function isRequestData(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && REQUEST_DATA in value;
}

const HUGE_INDEX = 2 ** 32 - 2;

/** Sets a property whose name comes from the request. */
export function setMember(data: Record<string, unknown>, name: string, value: unknown): void {
  // For a name like `1000`, V8 would allocate 12 kB of array slots. Setting and deleting a huge index
  // switches the object to sparse storage for good.
  if (Number(name) > 9 && !(HUGE_INDEX in data)) {
    data[HUGE_INDEX] = undefined;
    delete data[HUGE_INDEX];
  }
  data[name] = value;
}
