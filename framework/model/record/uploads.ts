import { type Definition, perDefinition } from "../definition/definition.ts";
import type { Values } from "./state.ts";

export const binaryColumns = perDefinition(({ columns }) =>
  columns.filter(({ type }) => type.kind === "binary"),
);

/** Puts the bytes of an uploaded file in place of the file, where one was assigned to a binary column. */
export async function readUploads(definition: Definition, record: Values): Promise<void> {
  for (const { name } of binaryColumns(definition)) {
    const value = record[name];
    if (typeof value === "object" && value !== null && "read" in value && typeof value.read === "function")
      record[name] = await value.read();
  }
}
