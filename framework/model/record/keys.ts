import { exactText, isOrdinary } from "../../database/values/instant.ts";
import { intactOrigin, originOf } from "../../database/values/origin.ts";
import { isParsedText } from "../../database/values/decode.ts";
import { isList } from "../../support/utilities/lists.ts";
import type { Definition } from "../definition/definition.ts";
import { invalidValue, keyNotLoaded } from "../errors.ts";
import { isBlank } from "../values/compare.ts";
import { isInstance, storedValue, type Values } from "./state.ts";

/** ISO 8601, with the microseconds that the row has. */
function instantKey(instant: Date): string {
  if (originOf(instant) === undefined) return instant.toISOString();
  const text = exactText(instant);
  return isOrdinary(instant) ? instant.toISOString().replace("Z", `${text.slice(23)}Z`) : text;
}

/** One part of a key as text. An equal number and bigint give the same text. */
export function keyText(part: unknown): string {
  if (part instanceof Date) return instantKey(part);
  if (Buffer.isBuffer(part)) return part.toString("hex");
  if (
    typeof part === "string" ||
    typeof part === "number" ||
    typeof part === "bigint" ||
    typeof part === "boolean"
  )
    return String(part);
  // An interval or an array is identified by the database's text for it.
  const stored = isParsedText(part) ? part["~text"] : intactOrigin(part)?.stored;
  return stored === undefined ? "" : keyText(stored);
}

// A comma inside one part of a composite key must not read as the end of that part.
const escapePart = (text: string): string => text.replaceAll("%", "%25").replaceAll(",", "%2C");
const unescapePart = (text: string): string => text.replaceAll("%2C", ",").replaceAll("%25", "%");

export function joinKey(parts: readonly unknown[]): string {
  return parts.length === 1 ? keyText(parts[0]) : parts.map((part) => escapePart(keyText(part))).join();
}

/** Undoes {@link joinKey} for a key of several parts. */
export function splitParts(key: string): string[] {
  return key.split(",").map(unescapePart);
}

/** The parts of a key that was given as one value. Only a composite key is split. */
export function splitKey({ keys }: Definition, key: unknown): readonly unknown[] {
  return keys.length > 1 && typeof key === "string" ? splitParts(key) : [key];
}

/** A property's value, or for one that was not selected, what its row holds. */
export function currentValue(record: Values, name: string): unknown {
  const value = record[name];
  return value === undefined ? storedValue(record, name) : value;
}

/** What `key()` gives. */
export function keyOf(definition: Definition, record: Values): string | number | bigint | null {
  const keys = definition.requireKeys();
  const only = keys.length === 1 && keys[0] && currentValue(record, keys[0].name);
  if (typeof only === "number" || typeof only === "bigint") return only;
  const parts = keys.map(({ name }) => currentValue(record, name));
  return parts.every(isBlank) ? null : joinKey(parts);
}

/** The `where` for a key given as a value, a list or a record. Undefined for a blank key, which matches nothing. */
export function keyConditions(definition: Definition, key: unknown): Values | undefined {
  const keys = definition.requireKeys();
  if (isBlank(key)) return undefined;
  const parts = isInstance(key)
    ? keys.map(({ name }) => currentValue(key, name))
    : isList(key)
      ? key
      : splitKey(definition, key);
  if (parts.length !== keys.length) {
    throw invalidValue(
      `The key of the \`${definition.name}\` model has ${keys.length} part(s), but ${parts.length} were given.`,
      `Give ${keys.map(({ name }) => `\`${name}\``).join(", ")}, in that order.`,
    );
  }
  if (parts.some(isBlank)) return undefined;
  const conditions: Values = {};
  for (const [index, { name, type }] of keys.entries()) {
    const part = parts[index];
    conditions[name] = type.kind === "binary" && typeof part === "string" ? Buffer.from(part, "hex") : part;
  }
  return conditions;
}

/** The key of a stored record's row, whatever has been assigned since. */
export function storedKey(definition: Definition, record: Values): Values {
  const key: Values = {};
  for (const { name } of definition.requireKeys()) {
    key[name] = storedValue(record, name);
    if (key[name] === undefined) throw keyNotLoaded(definition.name);
  }
  return key;
}
