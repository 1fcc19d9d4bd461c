import { decodeData, encodeData, type SessionData } from "./data.ts";

/**
 * A three-way merge of encoded session data: applies this request's changes (`before` to `after`) to
 * `latest`, which other requests may have changed. Each value is replaced whole, since a mix of two objects
 * may be invalid.
 */
export function mergeChanges(before: string, after: string, latest: string): string {
  if (latest === before) return after;
  const [old, own, merged] = [decodeData(before), decodeData(after), decodeData(latest)];
  const flash = mergeFlash(
    { ...Object(old.$flash) },
    { ...Object(own.$flash) },
    { ...Object(merged.$flash) },
  );
  for (const name of changedNames(old, own)) merged[name] = own[name];
  merged.$flash = flash;
  return encodeData(merged);
}

/** Merges message by message. A page that showed a message does not remove a newer one with the same key. */
function mergeFlash(old: SessionData, own: SessionData, merged: SessionData): SessionData | undefined {
  for (const key of changedNames(old, own)) {
    if (Object.hasOwn(own, key)) merged[key] = own[key];
    else if (merged[key] === old[key]) delete merged[key];
  }
  return Object.keys(merged).length > 0 ? merged : undefined;
}

function changedNames(old: SessionData, own: SessionData): string[] {
  const textOf = (data: SessionData, name: string) =>
    Object.hasOwn(data, name) && encodeData({ value: data[name] });
  return Object.keys({ ...old, ...own }).filter((name) => textOf(old, name) !== textOf(own, name));
}
