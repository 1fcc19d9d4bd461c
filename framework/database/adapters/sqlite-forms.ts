import type Sqlite from "better-sqlite3";
import type { Dialect } from "../dialect.ts";
import { JULIAN, unitOf } from "../instant.ts";
import type { ColumnType, StoredForms } from "../schema.ts";

/** How many of the rows that were seen before are looked at again after a write. */
const RECENT_ROWS = 200;

const NUMBER_RANGES = {
  days: [JULIAN.first, JULIAN.end],
  seconds: [JULIAN.end, 1e11 - 1],
  milliseconds: [1e11, 1e15],
};

/** An answer about a column. No is final, and yes holds for one version of the data. */
interface Finding {
  readonly holds: boolean;
  readonly version: string;
  readonly lastRow?: unknown;
}

/** The SQL that turns any form of a value into the usual one. Where it can, it spares usual values the call. */
export function usualForm(value: string, { kind, scale }: ColumnType): string {
  if (kind === "boolean") return `iif(${value} in (0, 1), ${value}, usual_boolean(${value}))`;
  if (kind !== "decimal") return `iif(${value} is null, null, usual_${kind}(${value}))`;
  const isRound = `${value} = round(${value} * 1e${scale}) / 1e${scale}`;
  return `iif(${isRound}, ${value}, usual_decimal(${value}, ${scale}))`;
}

/** A test that most usual date-times pass, which is several times quicker than converting them. */
function plainlyUsual(value: string): string {
  const whole = "[1-9]???-??-?? ??:??:??";
  return `${value} glob '${whole}' or (${value} glob '${whole}.[0-9][0-9][0-9]' and substr(${value}, 21) <> '000')`;
}

/** A test for the date-times that are written as this one is, and so sort rightly beside it. One with an offset has none. */
function sameForm(sample: unknown): { test: string; values: unknown[] } | undefined {
  if (typeof sample !== "string")
    return { test: "between ? and ?", values: NUMBER_RANGES[unitOf(Number(sample))] };
  const [, clock, zone = ""] = /^(\d{4}-\d\d-\d\d[T \d:.]*)(Z|\+00:?00)?$/.exec(sample) ?? [];
  return clock === undefined ? undefined : { test: "glob ?", values: [clock.replace(/\d/g, "[0-9]") + zone] };
}

/**
 * Finds out what forms a column holds. SQLite lets other programs store a date-time or a boolean in many,
 * and a query that converts them cannot sort by an index, so that is only done where it is needed.
 */
export class FormSurvey {
  readonly #connection: Sqlite.Database;
  readonly #dialect: Dialect;
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #indexed = new WeakMap<StoredForms, boolean>();
  readonly #usual = new WeakMap<StoredForms, Finding>();
  readonly #uniform = new WeakMap<StoredForms, Finding>();

  constructor(connection: Sqlite.Database, dialect: Dialect) {
    this.#connection = connection;
    this.#dialect = dialect;
  }

  /** Whether all values are as the framework writes them. Only an index or a join makes that worth finding out. */
  isUsual(type: ColumnType, isJoined: boolean): boolean {
    const { forms } = type;
    if (forms === undefined || forms.isInView) return isJoined;
    const known = this.#usual.get(forms);
    if (known?.holds === false) return false;
    return this.#ask(forms, isJoined, (table, column, version) => {
      const previous = forms.isOtherSeen ? undefined : known;
      if (previous?.version === version) return true;
      const [lastRow] = forms.hasRowId ? this.#values(`select coalesce(max(_rowid_), 0) from ${table}`) : [];
      const mayBeOther = type.kind === "datetime" ? `not (${plainlyUsual(column)}) and ` : "";
      const isOther = `${mayBeOther}${usualForm(column, type)} is not ${column} limit 1`;
      const others =
        previous === undefined
          ? this.#values(`select 1 from ${table} where ${isOther}`)
          : forms.hasRowId
            ? this.#values(
                `select 1 from ${table} where _rowid_ > ? - ${RECENT_ROWS} and ${isOther}`,
                previous.lastRow,
              )
            : this.#values(
                `select 1 from (select ${column} from ${table} limit ${RECENT_ROWS}) where ${isOther}`,
              );
      forms.isOtherSeen = false;
      this.#usual.set(forms, { holds: others.length === 0, version, lastRow });
      return others.length === 0;
    });
  }

  /** Whether a column of date-times holds them all in one form, which sorts rightly as it is. */
  isUniform({ kind, forms }: ColumnType): boolean {
    if (kind !== "datetime" || forms === undefined || forms.isInView) return false;
    const known = this.#uniform.get(forms);
    if (known?.holds === false) return false;
    return this.#ask(forms, false, (table, column, version) => {
      if (known?.version === version) return true;
      // The framework's own update of any row ends this, so the whole column is read again.
      const form = sameForm(this.#values(`select max(${column}) from ${table}`)[0]);
      const holds =
        form !== undefined &&
        this.#values(`select 1 from ${table} where ${column} not ${form.test} limit 1`, ...form.values)
          .length === 0;
      this.#uniform.set(forms, { holds, version });
      return holds;
    });
  }

  #ask(
    forms: StoredForms,
    isJoined: boolean,
    question: (table: string, column: string, version: string) => boolean,
  ): boolean {
    try {
      if (!isJoined && !this.#isIndexed(forms)) return false;
      // The first counts the commits of other connections, and the second the writes of this one.
      const version = [this.#values("pragma data_version"), this.#values("select total_changes()")].join();
      return question(this.#dialect.quote(forms.table), this.#dialect.quote(forms.column), version);
    } catch {
      // The table is gone or locked, which the query itself will report.
      return false;
    }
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
