import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { Eta } from "eta";
import { packageFolder } from "../running-package.ts";

/** Files' contents, by their path from the project's root. */
export type Files = Readonly<Record<string, string>>;

const TEMPLATES = join(packageFolder, "framework", "cli", "templates");

/** Matches a line that holds only a template statement, so that it leaves no blank line in the output. */
const STATEMENT_LINE = /^[ \t]*(<%[^=](?:(?!%>).)*%>)\r?\n/gm;

const eta = new Eta({ autoEscape: false, autoTrim: false, useWith: true });

/** Fills in one template. It can use the members of `data`, and `quote` to write a value as code. */
export function render(template: string, data: object): string {
  const source = readFileSync(join(TEMPLATES, `${template}.eta`), "utf8");
  return eta.renderString(source.replace(STATEMENT_LINE, "$1"), { quote, ...data });
}

/** Fills in every template of a folder. A `__name__` in a path stands for that member of `data`. */
export function renderFolder(folder: string, data: object): Files {
  const templates = readdirSync(join(TEMPLATES, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".eta"))
    .map((path) => path.slice(0, -".eta".length).replaceAll(sep, "/"));
  const filled = (path: string): string => path.replace(/__(\w+?)__/g, (_, name) => Reflect.get(data, name));
  return Object.fromEntries(
    templates.sort().map((path) => [filled(path), render(`${folder}/${path}`, data)]),
  );
}

/** A string, number or array as source code. */
export function quote(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(quote).join(", ")}]` : JSON.stringify(value);
}
