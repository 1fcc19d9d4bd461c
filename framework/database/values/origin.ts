import { isDeepStrictEqual } from "node:util";
import type { ColumnType } from "../schema/schema.ts";

/**
 * The stored value that an object was decoded from. Decoding can lose precision, such as microseconds or the digits
 * of a long number, so an unchanged object is written back as its stored value.
 */
export interface Origin {
  /** The database's own text, number or bytes. */
  readonly stored: unknown;
  /** Decodes the stored value again. */
  readonly read: () => unknown;
  readonly type?: ColumnType | undefined;
}

/** A subclass adds its private fields to whatever this constructor returns. */
// oxlint-disable-next-line typescript/no-extraneous-class -- see above
class Extensible {
  constructor(target: object) {
    return target;
  }
}

/** A private field is as invisible as an entry in a `WeakMap`, and several times quicker to add. */
class Traced extends Extensible {
  readonly #origin: Origin;

  constructor(target: object, origin: Origin) {
    super(target);
    this.#origin = origin;
  }

  static originOf(value: object): Origin | undefined {
    return #origin in value ? value.#origin : undefined;
  }
}

/** Attaches an origin to a newly decoded object. A primitive is returned as it is. */
export function withOrigin<Value>(value: Value, origin: Origin): Value {
  if (typeof value === "object" && value !== null) new Traced(value, origin); // oxlint-disable-line no-new -- it adds the field to `value`
  return value;
}

/** Where a value came from, even if it has been changed since. */
export function originOf(value: unknown): Origin | undefined {
  return typeof value === "object" && value !== null ? Traced.originOf(value) : undefined;
}

/** Where a value came from, if it is still as it was read. */
export function intactOrigin(value: unknown): Origin | undefined {
  const origin = originOf(value);
  return origin && isDeepStrictEqual(origin.read(), value) ? origin : undefined;
}

/** A copy that shares nothing with the original, and has the same origin. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const [copy, origin] = [plainCopy(value), originOf(value)];
  return origin ? withOrigin(copy, origin) : copy;
}

function plainCopy(value: object): unknown {
  if (value instanceof Date) return new Date(value);
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  return Array.isArray(value) ? value.map(copyOf) : structuredClone(value);
}
