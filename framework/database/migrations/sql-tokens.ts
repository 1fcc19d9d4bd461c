/** A word, a quoted text or name, a sign, or a whole group in parentheses. */
export interface Token {
  readonly text: string;
  /** The white space and comments before it. */
  readonly before: string;
}

/** In MySQL a backslash escapes a quote, and a comment that starts with `/*!` holds SQL. */
export type Syntax = "standard" | "mysql";

const NAMES = /"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\u0080-\uffff]+/.source;

const PATTERNS: Readonly<Record<Syntax, string>> = {
  standard: String.raw`((?:\s|--[^\n]*|/\*.*?\*/)*)('(?:[^']|'')*'|${NAMES}|.|$)`,
  mysql: String.raw`(\s*)(/\*.*?\*/|'(?:[^'\\]|''|\\.)*'|${NAMES}|.|$)`,
};

/** Splits SQL into top-level tokens, losslessly: the last token is empty, and holds trailing space and comments. */
export function tokenize(sql: string, syntax: Syntax): Token[] {
  const tokens: { text: string; before: string }[] = [];
  let depth = 0;
  for (const [whole, before = "", text = ""] of sql.matchAll(new RegExp(PATTERNS[syntax], "gs"))) {
    const group = depth > 0 ? tokens.at(-1) : undefined;
    if (group === undefined) tokens.push({ text, before });
    else group.text += whole;
    if (text === "") break;
    if (text === "(") depth++;
    if (text === ")") depth--;
  }
  return tokens;
}

export const sqlOf = (tokens: readonly Token[]): string =>
  tokens.map(({ before, text }) => before + text).join("");

export const isGroup = ({ text }: Token): boolean => text.startsWith("(");

/** The parts of a group, between its commas. Each ends with an empty token, as from {@link tokenize}. */
export function itemsOf(group: Token, syntax: Syntax): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokenize(group.text.slice(1, -1), syntax)) {
    items.at(-1)?.push(token.text === "," ? { ...token, text: "" } : token);
    if (token.text === ",") items.push([]);
  }
  return items;
}

/** A name without its quotes. */
export function unquote(name: string): string {
  const [mark = ""] = name;
  return /["`'[]/.test(mark) ? name.slice(1, -1).replaceAll(mark + mark, mark) : name;
}

/** SQLite and MySQL ignore case in the names of columns and constraints. */
export const isSameName = (first: string | undefined, second: string | undefined): boolean =>
  first?.toLowerCase() === second?.toLowerCase();
