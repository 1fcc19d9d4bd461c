import {
  isGroup,
  isSameName,
  itemsOf,
  sqlOf,
  type Syntax,
  type Token,
  tokenize,
  unquote,
} from "./sql-tokens.ts";

/** One constraint, index or attribute, such as `not null on conflict ignore`. */
export interface Clause {
  /** Its first keyword in lower case, after any `constraint name`. `not null` has the kind `null`. */
  readonly kind: string;
  readonly name?: string | undefined;
  /** The first word of each item in its first parentheses: for a key, its columns. */
  readonly columns: readonly string[];
  readonly sql: string;
}

export interface ColumnDefinition {
  readonly name: string;
  /** The name as it was written. */
  readonly nameSql: string;
  readonly type: string;
  readonly clauses: readonly Clause[];
  /** Comments and white space at its end. */
  readonly tail: string;
}

/** A parsed `create table` statement. Each part keeps its SQL text, so unrecognised syntax is preserved. */
export interface TableDefinition {
  readonly head: string;
  readonly columns: readonly ColumnDefinition[];
  readonly constraints: readonly Clause[];
  /** What follows the parentheses, such as `without rowid`. */
  readonly options: string;
}

const CONSTRAINTS: Readonly<Record<Syntax, RegExp>> = {
  standard: /^(?:constraint|primary|unique|check|foreign)$/i,
  mysql: /^(?:constraint|primary|unique|check|foreign|key|fulltext|spatial|vector|period)$/i,
};

const CLAUSES =
  /^(?:constraint|primary|unique|check|default|collate|references|generated|as|null|comment|auto_increment|invisible|\/\*.*)$/s;

/** The word after one of these belongs to it, even if it is a keyword: `default null`, `on delete set default`. */
const TAKES_A_WORD = /^(?:constraint|default|collate|references|set|not|always|by)$/;

const KINDS: Readonly<Record<string, string>> = { not: "null", as: "generated" };

const wordAt = (tokens: readonly Token[], at: number): string => tokens[at]?.text.toLowerCase() ?? "";

function startsClause(tokens: readonly Token[], at: number, current: readonly Token[]): boolean {
  if (TAKES_A_WORD.test(wordAt(tokens, at - 1)) && at > 0) return false;
  if (current.length === 2 && wordAt(current, 0) === "constraint") return false;
  const pair = `${wordAt(tokens, at)} ${wordAt(tokens, at + 1)}`;
  if (pair === "on update") return !current.some(({ text }) => isSameName(text, "references"));
  return pair === "not null" || pair === "character set" || CLAUSES.test(wordAt(tokens, at));
}

function clauseOf(tokens: readonly Token[], syntax: Syntax): Clause {
  const isNamed = wordAt(tokens, 0) === "constraint";
  const keyword = wordAt(tokens, isNamed ? 2 : 0);
  const group = tokens.find(isGroup);
  // MySQL writes an index as `unique key name (…)`.
  const key = tokens.findIndex(({ text }) => text === "KEY");
  const name = isNamed ? tokens[1] : syntax === "mysql" && key >= 0 ? tokens[key + 1] : undefined;
  return {
    kind: KINDS[keyword] ?? keyword,
    name: name && name !== group ? unquote(name.text) : undefined,
    columns: group ? itemsOf(group, syntax).map(([first]) => unquote(first?.text ?? "")) : [],
    sql: sqlOf(tokens).replace(/^(?!\s)/, " "),
  };
}

function columnOf(item: readonly Token[], syntax: Syntax): ColumnDefinition {
  const tokens = item.slice(1, -1);
  const type: Token[] = [];
  const clauses: Token[][] = [];
  for (const [at, token] of tokens.entries()) {
    if (startsClause(tokens, at, clauses.at(-1) ?? [])) clauses.push([]);
    (clauses.at(-1) ?? type).push(token);
  }
  return {
    name: unquote(item[0]?.text ?? ""),
    nameSql: sqlOf(item.slice(0, 1)),
    type: sqlOf(type).trim(),
    clauses: clauses.map((clause) => clauseOf(clause, syntax)),
    tail: sqlOf(item.slice(-1)),
  };
}

/** SQLite lets a table's constraints follow each other without a comma. */
function constraintsOf(item: readonly Token[], syntax: Syntax): Clause[] {
  const parts: Token[][] = [];
  for (const token of item) {
    const current = parts.at(-1);
    if (current === undefined || (current.some(isGroup) && CONSTRAINTS.standard.test(token.text)))
      parts.push([token]);
    else current.push(token);
  }
  return parts.map((part) => clauseOf(part, syntax));
}

export const parseColumn = (sql: string, syntax: Syntax): ColumnDefinition =>
  columnOf(tokenize(sql, syntax), syntax);

export const parseClause = (sql: string, syntax: Syntax): Clause => clauseOf(tokenize(sql, syntax), syntax);

export function parseTable(sql: string, syntax: Syntax): TableDefinition {
  const tokens = tokenize(sql, syntax);
  const at = tokens.findIndex(isGroup);
  const body = tokens[at] ?? { before: "", text: "()" };
  const items = itemsOf(body, syntax);
  const isConstraint = (item: readonly Token[]): boolean => CONSTRAINTS[syntax].test(wordAt(item, 0));
  return {
    head: sqlOf(tokens.slice(0, at)) + body.before,
    columns: items.filter((item) => !isConstraint(item)).map((item) => columnOf(item, syntax)),
    constraints: items.filter(isConstraint).flatMap((item) => constraintsOf(item, syntax)),
    options: sqlOf(tokens.slice(at + 1)),
  };
}

export function columnSql({ nameSql, type, clauses, tail }: ColumnDefinition): string {
  return `${nameSql}${type && ` ${type}`}${clauses.map(({ sql }) => sql).join("")}${tail}`;
}

export function tableSql({ head, columns, constraints, options }: TableDefinition): string {
  return `${head}(${[...columns.map(columnSql), ...constraints.map(({ sql }) => sql)].join(",")})${options}`;
}

/** A column's clauses of these kinds. */
export function clausesOf({ clauses }: ColumnDefinition, ...kinds: string[]): Clause[] {
  return clauses.filter(({ kind }) => kinds.includes(kind));
}

/** The table without the column-level and table-level constraints that `isRemoved` picks. */
export function withoutClauses(
  table: TableDefinition,
  isRemoved: (clause: Clause, column?: ColumnDefinition) => boolean,
): TableDefinition {
  return {
    ...table,
    columns: table.columns.map((column) => ({
      ...column,
      clauses: column.clauses.filter((clause) => !isRemoved(clause, column)),
    })),
    constraints: table.constraints.filter((clause) => !isRemoved(clause)),
  };
}
