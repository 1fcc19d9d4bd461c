/** A value that JSON can represent. */
export type PlainData = string | number | boolean | null | PlainData[] | { [name: string]: PlainData };

/** JSON text. Models leave out their hidden properties, and a bigint becomes a string so that no digit is lost. */
export function toJson(data: unknown): string {
  return JSON.stringify(data ?? null, (_name, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );
}

/** Converts through JSON, so that every format omits the same hidden properties. */
export function toPlainData(data: unknown): PlainData {
  return JSON.parse(toJson(data));
}
