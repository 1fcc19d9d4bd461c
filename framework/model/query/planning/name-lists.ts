import { incorrectArguments } from "../../../support/error.ts";
import { listOf } from "../../../support/utilities/lists.ts";

/** Normalises an option that lists names to one comma-separated string. */
export function nameList(option: string, names: unknown): string {
  if (names === undefined || typeof names === "string") return names ?? "";
  const list = listOf(names);
  if (list.every((name) => typeof name === "string")) return list.join();
  throw incorrectArguments(`\`${option}\` must be a name, or a list of names.`, "Write it as text.");
}

export function splitNames(list: string): string[] {
  return list
    .split(",")
    .map((name) => name.trim())
    .filter((name) => name !== "");
}
