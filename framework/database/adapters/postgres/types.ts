import { literalsIn, parseDeclaredType, SINGLE_PRECISION, standardType } from "../../schema/declared-type.ts";
import type { ColumnKind, ColumnType } from "../../schema/schema.ts";

/** A column's type in the catalog, with domains resolved. For an array, it describes the element type. */
interface Detail {
  /** Of `pg_type`: `b` for a base type, `e` an enum, `c` a composite, `r` and `m` ranges. */
  readonly typtype: string;
  /** The name without sizes, since a cast to `bit(3)` would cut a value. */
  readonly bare: string;
  readonly isDomain: boolean;
  /** The literals of its enum type, or of the column's `check (name in (…))`. */
  readonly members: string | null;
  /** Only for an array. */
  readonly dimensions: number | null;
  readonly delimiter: string;
}

/** Types with no `=`, or with one that compares areas or counts. */
const WITHOUT_EQUALITY =
  /^(?:point|line|lseg|box|path|polygon|circle|xml|json|jsonpath|refcursor|txid_snapshot|pg_snapshot)$/;

const SPECIAL: Partial<Record<ColumnKind, RegExp>> = {
  float: /^(?:-?Infinity|NaN)$/,
  decimal: /^NaN$/,
  time: /^24:00:00$/,
  date: /^(?:-?infinity|(?:[1-9]\d{4,5}|[1-4]\d{6})-\d\d-\d\d|(?!0000)(?:[0-3]\d{3}|4[0-6]\d\d|470\d|471[0-3])-\d\d-\d\d BC)$/,
  datetime:
    /^(?:-?infinity|(?:[1-9]\d{4}|[12]\d{5})-\d\d-\d\d [\d:.]+(?:\+00)?|\d{4}-\d\d-\d\d [\d:.]+(?:\+00)? BC)$/,
};

/** A `numeric` without sizes also holds infinities, and more digits than are read from a form. */
const SPECIAL_NUMERIC = /^(?:-?Infinity|NaN|(?=.{1001})-?\d{1,131072}(?:\.\d{1,16383})?)$/;

const REAL: ColumnType = { ...SINGLE_PRECISION, special: SPECIAL.float };

function scalarType(declared: string, { typtype, bare, isDomain, members }: Detail): ColumnType {
  const values = members === null ? undefined : literalsIn(members);
  // A domain over an enum has no operators of its own.
  if (typtype === "e") return { kind: "text", values, ...(isDomain && { castTo: bare }) };
  if (typtype === "c") return { kind: "other", castTo: bare, comparesAsText: true };
  if (typtype !== "b") return { kind: "other" };
  if (declared === "real") return REAL;
  if (bare === "interval") return { kind: "other", shape: bare, castTo: bare };
  if (bare !== "json" && WITHOUT_EQUALITY.test(bare)) {
    const shape = bare === "point" || bare === "circle" ? bare : undefined;
    return { kind: "other", shape, castTo: bare, comparesAsText: true };
  }
  // Without a cast, the name of a table or a role would be read as a number.
  if (bare.startsWith("reg")) return { kind: "other", castTo: bare };
  const type = standardType(parseDeclaredType(declared));
  if (type.kind === "text") return values ? { ...type, values } : type;
  const special = declared === "numeric" ? SPECIAL_NUMERIC : SPECIAL[type.kind];
  return {
    ...type,
    ...(type.kind === "datetime" && { scale: type.scale ?? 6 }),
    ...(special && { special }),
  };
}

/** In an array the driver gives bigints as text, and decimals and object ids as numbers. */
function memberType(type: ColumnType, { bare }: Detail): ColumnType {
  if (type.kind === "bigint") return { kind: "text" };
  if (type.kind === "decimal" || bare === "oid") return { kind: "float" };
  return type.kind === "other" && type.shape === undefined ? { kind: "text" } : type;
}

/** `declared` is the type of the column, or of its members if it is an array. */
export function postgresColumnType(declared: string, detailText: string): ColumnType {
  const detail: Detail = JSON.parse(detailText);
  const { bare, dimensions, delimiter } = detail;
  const type = scalarType(declared, detail);
  if (dimensions === null) return type;
  return {
    kind: "other",
    array: { member: memberType(type, detail), dimensions: Math.max(1, dimensions), delimiter },
    // An array of a domain over an array has no other type to be cast to.
    castTo: bare.endsWith("[]") ? "text" : `${bare}[]`,
    comparesAsText: type.comparesAsText || bare === "json",
  };
}
