import type Sqlite from "better-sqlite3";
import type { Dialect } from "../dialect.ts";
import type { ColumnType, StoredForms } from "../schema.ts";

/**
 * How a column's values are stored: all as the framework writes them, all in one other form that sorts
 * rightly as it is, or in forms that must be converted to be compared.
 */
export type Layout = "usual" | "uniform" | "mixed";

/** How many of the rows that were seen before are looked at again after a write. */
const RECENT_ROWS = 200n;

interface Finding {
  layout: Layout;
  /** The version of the data that `layout` is true of. */
  version: unknown;
  lastRow: bigint | undefined;
}

/** The SQL that turns any form of a value into the usual one. */
export function usualForm(expression: string, { kind, scale }: ColumnType): string {
  if (kind === "boolean") return `iif(${expression} in (0, 1), ${expression}, usual_boolean(${expression}))`;
  return kind === "decimal" ? `usual_decimal(${expression}, ${scale})` : `usual_${kind}(${expression})`;
}

/**
 * Finds out which columns hold only the usual form. SQLite lets other programs store a date-time or a boolean
 * in many, and a query that converts them cannot sort by an index, so that is only done where it is needed.
 */
export class FormSurvey {
  readonly #connection: Sqlite.Database;
  readonly #dialect: Dialect;
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #findings = new WeakMap<StoredForms, Finding>();
  readonly #indexed = new WeakMap<StoredForms, boolean>();

  constructor(connection: Sqlite.Database, dialect: Dialect) {
    this.#connection = connection;
    this.#dialect = dialect;
  }

  /** A column without an index has little to gain from being read whole, unless it is joined on. */
  layoutOf(type: ColumnType, isJoined: boolean): Layout {
    const { forms } = type;
    if (forms === undefined || forms.isInView) return isJoined ? "usual" : "mixed";
    try {
      return isJoined || this.#isIndexed(forms) ? this.#currentLayout(type, forms) : "mixed";
    } catch {
      // The table is gone or locked, which the query itself will report.
      return "mixed";
    }
  }

  #currentLayout(type: ColumnType, forms: StoredForms): Layout {
    const known = this.#findings.get(forms);
    if (known?.layout === "mixed") return "mixed";
    // The first counts the commits of other connections, and the second the writes of this one.
    const version = [this.#values("pragma data_version"), this.#values("select total_changes()")].join();
    const isUsual = known?.layout === "usual" && !forms.isOtherSeen;
    if (known?.version === version && (isUsual || known.layout === "uniform")) return known.layout;

    const [table, column] = [forms.table, forms.column].map((name) => this.#dialect.quote(name));
    const [last] = forms.hasRowId ? this.#values(`select max(_rowid_) from ${table}`) : [];
    const hasOther = (rows: string, ...values: unknown[]): boolean =>
      this.#values(
        `select 1 from ${rows} ${usualForm(`${column}`, type)} is not ${column} limit 1`,
        ...values,
      ).length > 0;
    let layout: Layout;
    if (!isUsual) layout = known?.layout === "uniform" || hasOther(`${table} where`) ? "mixed" : "usual";
    else if (known.lastRow === undefined)
      layout = hasOther(`(select ${column} from ${table} limit ${RECENT_ROWS}) where`) ? "mixed" : "usual";
    else
      layout = hasOther(`${table} where _rowid_ > ? - ${RECENT_ROWS} and`, known.lastRow) ? "mixed" : "usual";

    if (layout === "mixed" && type.kind === "datetime") {
      const patterns = this.#values(
        `select distinct datetime_pattern(${column}) from ${table} where ${column} is not null limit 2`,
      );
      if (patterns.length === 1 && patterns[0] !== null) layout = "uniform";
    }
    forms.isOtherSeen = false;
    const lastRow = forms.hasRowId ? (typeof last === "bigint" ? last : 0n) : undefined;
    this.#findings.set(forms, { layout, version, lastRow });
    return layout;
  }

  #isIndexed(forms: StoredForms): boolean {
    let isIndexed = this.#indexed.get(forms);
    if (isIndexed !== undefined) return isIndexed;
    const sql =
      "select 1 from pragma_index_list(?) i, pragma_index_info(i.name) c where c.name = ? or i.partial";
    this.#indexed.set(forms, (isIndexed = this.#values(sql, forms.table, forms.column).length > 0));
    return isIndexed;
  }

  #values(sql: string, ...values: unknown[]): unknown[] {
    let statement = this.#statements.get(sql);
    if (statement === undefined)
      this.#statements.set(sql, (statement = this.#connection.prepare(sql).pluck().safeIntegers()));
    return statement.all(...values);
  }
}
