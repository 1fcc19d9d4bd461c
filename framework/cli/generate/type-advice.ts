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

/** Types that the generator does not support, mostly from Rails, with advice on what to do instead. */
const UNSUPPORTED_TYPES: readonly (readonly [names: string, advice: string])[] = [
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

const MODIFIERS = ["required", "unique"];

const isAmong = (names: string, word: string): boolean =>
  names.split(" ").some((name) => foldName(name) === foldName(word));

/** What to write in place of a column such as `product:belongs_to`, whose type is not among `types`. */
export function adviceOnType(description: string, types: readonly string[]): string {
  const [name, given = "", ...modifiers] = description.split(":");
  const [, word = "", bang, options] = /^([^!{]*)(!)?(\{)?/.exec(given) ?? [];
  const write = (...parts: string[]): string => `Write \`${[name, ...parts, ...modifiers].join(":")}\``;

  const type = types.find((each) => isAmong(`${each} ${OTHER_NAMES[each] ?? each}`, word));
  if (type !== undefined) {
    const written = bang ? write(type, "required") : write(type);
    return options ? `${written}, then set the rest in the migration.` : `${written}.`;
  }
  if (isAmong("required unique uniq", word)) return `${write("string", word === "uniq" ? "unique" : word)}.`;
  if (word === "index") return adviceOnModifier(word);
  return UNSUPPORTED_TYPES.find(([names]) => isAmong(names, word))?.[1] ?? suggestName(given, types);
}

/** What to write in place of an unknown modifier, the part that follows a column's type. */
export function adviceOnModifier(modifier: string): string {
  if (modifier === "index") return "Leave `index` out, and add `.index()` to the column in the migration.";
  return suggestName(modifier, MODIFIERS);
}
