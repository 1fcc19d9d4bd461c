import { foldName } from "../../support/text/names.ts";
import { suggestName } from "../../support/text/nearest-name.ts";

/** What Rails, Knex and SQL call each of the generator's types. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  references: "belongs_to reference foreign_key fk",
  string: "varchar char str citext",
  text: "rich_text longtext mediumtext clob",
  integer: "int smallint tinyint",
  bigint: "big_integer long",
  float: "double real",
  decimal: "numeric number money",
  boolean: "bool bit",
  datetime: "timestamp timestamptz",
  json: "jsonb hash array",
  uuid: "guid",
};

/** Types of Rails that need more than a column's name. */
const ELSEWHERE: readonly (readonly [names: string, advice: string])[] = [
  [
    "has_many has_one",
    "Give the other model a `references` column, then declare `hasMany` or `hasOne` in this one's `init`.",
  ],
  ["digest", "For passwords, run `wheels generate auth`."],
  ["attachment attachments file", "Use `string` for the file's name, and keep the upload with `saveAs`."],
  ["binary blob", "Leave it out, and add it to the migration with `table.binary`."],
  ["enum", "Use `string`, and list its values with `validatesInclusionOf`."],
  ["primary_key", "Leave it out: each new table gets the key `id`."],
];

const MARKS = ["required", "unique"];

const isAmong = (names: string, word: string): boolean =>
  names.split(" ").some((name) => foldName(name) === foldName(word));

/** What to write in place of a column such as `product:belongs_to`, whose type is not among `types`. */
export function adviceOnType(description: string, types: readonly string[]): string {
  const [name, given = "", ...marks] = description.split(":");
  const [, word = "", bang, options] = /^([^!{]*)(!)?(\{)?/.exec(given) ?? [];
  const write = (...parts: string[]): string => `Write \`${[name, ...parts, ...marks].join(":")}\``;

  const type = types.find((each) => isAmong(`${each} ${OTHER_NAMES[each] ?? each}`, word));
  if (type !== undefined) {
    const written = bang ? write(type, "required") : write(type);
    return options ? `${written}, then set the rest in the migration.` : `${written}.`;
  }
  if (isAmong("required unique uniq", word)) return `${write("string", word === "uniq" ? "unique" : word)}.`;
  if (word === "index") return adviceOnMark(word);
  return ELSEWHERE.find(([names]) => isAmong(names, word))?.[1] ?? suggestName(given, types);
}

/** The same for what follows the type. */
export function adviceOnMark(mark: string): string {
  if (mark === "index") return "Leave `index` out, and add `.index()` to the column in the migration.";
  return suggestName(mark, MARKS);
}
