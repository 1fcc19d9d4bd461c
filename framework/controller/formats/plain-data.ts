/** A value as JSON would have it. */
export type PlainData = string | number | boolean | null | PlainData[] | { [name: string]: PlainData };

/** JSON text. Models leave out their hidden properties, and a bigint becomes a string so that no digit is lost. */
export function toJson(data: unknown): string {
  return JSON.stringify(data ?? null, (_name, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );
}

/** Every format starts from the JSON form, so that all of them hide the same properties. */
export function toPlainData(data: unknown): PlainData {
  return JSON.parse(toJson(data));
}
