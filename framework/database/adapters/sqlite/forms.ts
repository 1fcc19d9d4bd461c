import type Sqlite from "better-sqlite3";
import type { Dialect } from "../../dialect.ts";
import { JULIAN, unitOf } from "../../values/instant.ts";
import type { ColumnKind, ColumnType, StoredForms } from "../../schema/schema.ts";
import type { TableVersions } from "./versions.ts";

/** The column defaults known to be in the usual form, which is the format that the framework writes. */
const USUAL_DEFAULTS: Partial<Record<ColumnKind, RegExp>> = {
  datetime: /^current_timestamp$/i,
  date: /^current_date$/i,
  time: /^current_time$/i,
  boolean: /^(?:true|false|'?[01]'?)$/i,
  decimal: /^'?\d+(?:\.0*)?'?$/,
};

/** Text that starts with a day, as `2021-02-03` does. */
export const DAY_PATTERN = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*";

const NUMBER_RANGES = {
  days: [JULIAN.first, JULIAN.end],
  seconds: [JULIAN.end, 1e11 - 1],
  milliseconds: [1e11, 1e15],
};

/** What is known of a column. */
interface Findings {
  /** Whether it is in an index, or the table has a partial index whose condition may use it. */
  readonly isIndexed: boolean;
  /** Whether a full index starts with it. */
  readonly leadsIndex: boolean;
  /** Whether saving a record always stores the usual form. A default or a generated value might not. */
  readonly isSavedUsual: boolean;
  /** The last time each question was answered yes, or `false` after a no, which is never checked again. */
  readonly answers: Partial<Record<Question, Confirmation | false>>;
}

interface Confirmation {
  readonly version: string;
  readonly foreignCommits: number | undefined;
  /** Until this time, commits by other processes cause no new table scan. */
  readonly trustedUntil: number;
}

// Processes that share a file commit constantly. Scanning a large table after each commit would slow every query,
// so scans are spaced to take about 1% of the time.
const LARGE_TABLE_ROWS = 2000;
const TRUSTED_MILLISECONDS_PER_ROW = 0.05;

type Question = "usual" | "uniform" | "dayFirst";

/** The SQL that converts a stored value to the usual form. Where it can, it skips the call for usual values. */
export function usualForm(value: string, { kind, scale }: ColumnType): string {
  if (kind === "boolean") return `iif(${value} in (0, 1), ${value}, usual_boolean(${value}))`;
  if (kind !== "decimal") return `iif(${value} is null, null, usual_${kind}(${value}))`;
  const isRound = `${value} = round(${value} * 1e${scale}) / 1e${scale}`;
  return `iif(${isRound}, ${value}, usual_decimal(${value}, ${scale}))`;
}

/** A test that most usual values pass, which is several times quicker than converting them. */
function quickUsualTest(value: string, kind: ColumnKind): string {
  // With a modifier, SQLite moves a day such as February 30 into the next month.
  if (kind === "date") return `date(${value}, '+0 days') is ${value}`;
  if (kind === "time") return `time(${value}) is ${value}`;
  return kind === "datetime"
    ? `replace(datetime(${value}, '+0 days', 'subsec'), '.000', '') is ${value}`
    : "0";
}

/**
 * A condition for date-times in the same format as `sample`, which therefore sort correctly with it. Undefined if
 * the sample has a UTC offset.
 */
function sameForm(value: string, sample: unknown): string | undefined {
  if (typeof sample !== "string")
    return `${value} between ${NUMBER_RANGES[unitOf(Number(sample))].join(" and ")}`;
  const [, clock, zone = ""] = /^(\d{4}-\d\d-\d\d[T \d:.]*)(Z|\+00:?00)?$/.exec(sample) ?? [];
  if (clock === undefined) return undefined;
  const isRealDay = `date(substr(${value}, 1, 19), '+0 days') is substr(${value}, 1, 10)`;
  return `${value} glob '${clock.replace(/\d/g, "[0-9]")}${zone}' and ${isRealDay}`;
}

/**
 * Finds out which formats ("forms") a column's values are stored in. SQLite lets other programs store a date-time
 * or a boolean in many, and a query that converts them cannot sort by an index, so queries convert only where
 * needed. Each result covers every row, and is checked again after any write that could change it.
 */
export class FormSurvey {
  readonly #connection: Sqlite.Database;
  readonly #dialect: Dialect;
  readonly #versions: TableVersions;
  readonly #findings = new WeakMap<StoredForms, Findings>();

  constructor(connection: Sqlite.Database, dialect: Dialect, versions: TableVersions) {
    this.#connection = connection;
    this.#dialect = dialect;
    this.#versions = versions;
  }

  /** Whether all values are in the form that the framework writes. Only checked for an indexed or joined column. */
  isUsual(type: ColumnType, isJoined: boolean): boolean {
    if (type.forms?.hasOtherForm || !(isJoined || this.#findingsOf(type)?.isIndexed)) return false;
    return this.#ask("usual", type, (table, column) =>
      this.#allRows(table, `${quickUsualTest(column, type.kind)} or ${usualForm(column, type)} is ${column}`),
    );
  }

  /** Whether a date-time column holds all its values in one form, so that it sorts correctly unconverted. */
  isUniform(type: ColumnType): boolean {
    if (type.kind !== "datetime" || !this.#findingsOf(type)?.isIndexed) return false;
    return this.#ask("uniform", type, (table, column) => {
      const test = sameForm(column, this.#value(`select max(${column}) from ${table}`));
      return test !== undefined && this.#allRows(table, `${column} is null or ${test}`);
    });
  }

  /** Whether each date that is text starts as `2021-02-03` does, so that an index can find a day's rows. */
  isDayFirst(type: ColumnType): boolean {
    if (!this.#findingsOf(type)?.leadsIndex) return false;
    // This steps through the index from one day to the next.
    return this.#ask("dayFirst", type, (table, column) =>
      this.#allRows(
        `(with recursive wheels_days(wheels_day) as (
          select min(${column}) from ${table} where ${column} > ''
          union all
          select (select min(${column}) from ${table} where ${column} > max(wheels_day, substr(wheels_day, 1, 10) || '~'))
          from wheels_days where wheels_day glob '${DAY_PATTERN}'
        ) select wheels_day from wheels_days)`,
        `wheels_day is null or wheels_day glob '${DAY_PATTERN}'`,
      ),
    );
  }

  #ask(question: Question, type: ColumnType, find: (table: string, column: string) => boolean): boolean {
    const [{ forms }, findings] = [type, this.#findingsOf(type)];
    if (forms === undefined || findings === undefined || findings.answers[question] === false) return false;
    try {
      const version = this.#versions.of(forms.table, question === "usual" && findings.isSavedUsual);
      const foreignCommits = this.#versions.foreignCommits();
      const last = findings.answers[question];
      if (
        last?.version === version &&
        (last.foreignCommits === foreignCommits || Date.now() < last.trustedUntil)
      )
        return true;
      this.#versions.noteRead();
      const table = this.#dialect.quote(forms.table);
      const holds = find(table, this.#dialect.quote(forms.column));
      findings.answers[question] = holds && {
        version,
        foreignCommits,
        trustedUntil: this.#trustedUntil(table),
      };
      return holds;
    } catch {
      // The table is gone or locked, which the query itself will report.
      return false;
    }
  }

  #trustedUntil(table: string): number {
    const rows = Number(this.#value(`select count(*) from ${table}`));
    return rows > LARGE_TABLE_ROWS ? Date.now() + rows * TRUSTED_MILLISECONDS_PER_ROW : 0;
  }

  /** Undefined for a view or a calculated property, whose values may come from anywhere. */
  #findingsOf({ kind, forms }: ColumnType): Findings | undefined {
    if (forms === undefined || forms.isInView) return undefined;
    let findings = this.#findings.get(forms);
    if (findings !== undefined) return findings;
    const indexes = "select 1 from pragma_index_list(:table) i, pragma_index_info(i.name) c where";
    const names = { table: forms.table, column: forms.column };
    try {
      const initial = this.#value(
        "select iif(hidden, 'generated', coalesce(dflt_value, 'null')) from pragma_table_xinfo(:table) where name = :column",
        names,
      );
      findings = {
        isIndexed: this.#value(`${indexes} c.name = :column or i.partial`, names) === 1,
        leadsIndex: this.#value(`${indexes} c.name = :column and c.seqno = 0 and not i.partial`, names) === 1,
        isSavedUsual: [/^null$/i, USUAL_DEFAULTS[kind]].some((usual) => usual?.test(String(initial))),
        answers: {},
      };
    } catch {
      return undefined;
    }
    this.#findings.set(forms, findings);
    return findings;
  }

  #allRows(table: string, test: string): boolean {
    return this.#value(`select 1 from ${table} where not (${test})`) === undefined;
  }

  #value(sql: string, ...values: unknown[]): unknown {
    return this.#connection
      .prepare(sql)
      .pluck()
      .get(...values);
  }
}
