import { type Definition, perDefinition } from "../definition/definition.ts";
import type { Values } from "./state.ts";

export const binaryColumns = perDefinition(({ columns }) =>
  columns.filter(({ type }) => type.kind === "binary"),
);

/** Replaces each uploaded file that was assigned to a binary column with its bytes. */
export async function readUploads(definition: Definition, record: Values): Promise<void> {
  for (const { name } of binaryColumns(definition)) {
    const value = record[name];
    if (typeof value === "object" && value !== null && "read" in value && typeof value.read === "function")
      record[name] = await value.read();
  }
}
