// For each column type, values as SQL spells them.

const texts = (...values) => values.map((value) => `'${value.replaceAll("'", "''")}'`);
const each = (types, values) => Object.fromEntries(types.split(", ").map((type) => [type, values]));

const WORDS = texts("", " a 'b' \"c\", {d} ", "NULL", "é😀");
const DOCUMENTS = texts(
  '{"id": 12345678901234567890, "b":  [1.10, 0.12345678901234567890]}',
  "[]",
  '"a"',
  "1.5",
);
const DAYS = texts("2021-02-03", "0001-01-01", "9999-12-31");
const INSTANTS = texts("2021-02-03 04:05:06", "2021-02-03 04:05:06.123456", "2021-02-03 04:05:06.123457");
const FAR_INSTANTS = texts("infinity", "-infinity", "0044-03-15 12:00:00.5 BC", "294276-01-01 00:00:00");

export const POSTGRES_SETUP = [
  "create type mood as enum ('low', 'it''s high')",
  "create type context as (name text, at timestamptz, spot point)",
  "create type floatrange as range (subtype = float8)",
  "create domain price as numeric(10, 2)",
  "create domain sale_price as price",
  "create domain moment as timestamptz",
  "create domain labels as text[]",
  "create domain temper as mood",
];

/** Types of `pg_type` that only the server itself can make a value of. */
export const POSTGRES_INTERNAL = [
  "gtsvector",
  "pg_brin_bloom_summary",
  "pg_brin_minmax_multi_summary",
  "pg_dependencies",
  "pg_mcv_list",
  "pg_ndistinct",
  "pg_node_tree",
];

const POSTGRES_SCALARS = {
  bool: ["true", "false"],
  bytea: texts("\\x00ff5c22", ""),
  '"char"': texts("a"),
  ...each("text, varchar, varchar(20), bpchar, char(20), name, refcursor", WORDS),
  int2: texts("-32768"),
  int4: texts("2147483647", "0"),
  int8: texts("-9223372036854775808", "9007199254740993", "9007199254740992"),
  ...each("float4, float8", texts("0.1", "3.4028235e38", "1e-40", "-0", "Infinity", "-Infinity", "NaN")),
  numeric: texts("0.1", `1${"0".repeat(1200)}.5`, "12345678901234567890.123456789", "Infinity", "NaN"),
  ...each("numeric(10,2), price, sale_price", texts("19.90", "-0.01", "NaN")),
  "numeric(3,-2)": texts("12300"),
  money: texts("-92233720368547758.08", "1234.50"),
  date: [...DAYS, ...texts("infinity", "-infinity", "0044-03-15 BC", "0044-03-15", "12345-01-01")],
  time: texts("00:00", "13:05:00.000001", "24:00"),
  timetz: texts("13:05:00.000001+05:45"),
  ...each("timestamp, timestamptz, moment", [...INSTANTS, ...FAR_INSTANTS]),
  "timestamptz(0)": texts("2021-02-03 04:05:06+02"),
  interval: texts("30 days", "30 seconds", "0", "-1 year 2 mons -3 days 04:05:06.000007", "2562047788:00:54"),
  ...each("json, jsonb", DOCUMENTS),
  jsonpath: texts("$.a[*]"),
  xml: texts("<a b='c'>d</a>"),
  uuid: texts("0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10"),
  bit: texts("1"),
  ...each("bit(5), varbit", texts("00101", "10100")),
  point: texts("(1.5,-2)", "(0.1,NaN)"),
  line: texts("{1,2,3}"),
  ...each("lseg, box", texts("((0,0),(1,2))", "((0,0),(2,1))")),
  path: texts("[(0,0),(1,2)]", "((0,0),(1,2))"),
  polygon: texts("((0,0),(1,2),(3,0))"),
  circle: texts("<(1,2),3>", "<(2,1),3>"),
  inet: texts("192.0.2.1", "2001:db8::1/64"),
  cidr: texts("192.0.2.0/24"),
  ...each("macaddr, macaddr8", texts("08:00:2b:01:02:03")),
  tsvector: texts("a:1 'b c':2A"),
  tsquery: texts("a & !b"),
  ...each("int4range, int8range, numrange, floatrange", texts("[1,5)", "empty", "(,)")),
  ...each("tsrange, tstzrange, daterange", texts("[2021-02-03 04:05:06.123456,infinity)")),
  ...each("int4multirange, int8multirange, nummultirange, floatmultirange", texts("{[1,2),[5,7)}", "{}")),
  ...each("tsmultirange, tstzmultirange, datemultirange", texts("{[2021-02-03,2021-03-04)}")),
  ...each("oid, xid, cid", texts("4294967295")),
  xid8: texts("18446744073709551615"),
  tid: texts("(1,2)"),
  ...each("int2vector, oidvector", texts("1 2")),
  pg_lsn: texts("16/B374D848"),
  ...each("txid_snapshot, pg_snapshot", texts("10:20:10,14")),
  aclitem: texts("pg_monitor=r/pg_monitor"),
  regclass: texts("pg_class"),
  regcollation: texts('"C"'),
  ...each("regconfig, regdictionary", texts("simple")),
  regnamespace: texts("public"),
  regoper: texts("||/"),
  regoperator: texts("+(integer,integer)"),
  regproc: texts("now"),
  regprocedure: texts("sum(integer)"),
  regrole: texts("pg_monitor"),
  regtype: texts("integer"),
  ...each("mood, temper", texts("low", "it's high")),
  context: texts('("a b","2021-02-03 04:05:06.123456+00","(1,2)")', "(a,,)"),
  labels: texts("{a,b}"),
};

const arraysOf = ([type, values]) => [
  `${type}[]`,
  [`array[${values.map((value) => `cast(${value} as ${type})`).join(", ")}, cast(null as ${type})]`, "'{}'"],
];

const POSTGRES = {
  ...POSTGRES_SCALARS,
  ...Object.fromEntries(Object.entries(POSTGRES_SCALARS).map(arraysOf)),
  "int4[][]": texts("{{1,2},{3,4}}", "[0:1][0:0]={{5},{6}}"),
};

const shapes = (...values) => values.map((value) => `st_geomfromtext('${value}', 4326)`);

/** The types in MariaDB's manual, under "Data Types". */
const MYSQL = {
  ...each("tinyint, smallint, mediumint, int, int(5) zerofill", ["0", "127"]),
  "int unsigned": ["4294967295"],
  bigint: ["-9223372036854775808", "9007199254740993", "9007199254740992"],
  "bigint unsigned": ["18446744073709551615", "18446744073709551614"],
  ...each("boolean, bit(1)", ["0", "1"]),
  "decimal(10,2)": ["19.90", "-0.01"],
  "decimal(65,30)": [`${"9".repeat(35)}.${"9".repeat(30)}`, `${"9".repeat(35)}.${"9".repeat(29)}8`],
  float: ["0.1", "1.2345678", "16777216", "3.402823466e38"],
  "float(7,3)": ["1234.567"],
  double: ["0.1", "0.30000000000000004", "1.7976931348623157e308", "1.2345678901234567e-300"],
  "bit(5)": ["b'00101'", "0"],
  "bit(64)": ["18446744073709551615", "18446744073709551614"],
  ...each("char(20), varchar(20), tinytext, text, mediumtext, longtext", WORDS),
  ...each("binary(4), varbinary(4), tinyblob, blob, mediumblob, longblob", ["x'00ff5c27'", "x''"]),
  "enum('low','it''s (high)','a\\\\b')": texts("low", "it's (high)", "a\\\\b"),
  "set('a','b','c')": texts("", "a,c"),
  json: DOCUMENTS,
  date: [...DAYS, ...texts("2021-00-00", "2021-02-00")],
  time: texts("13:05:00", "-838:59:59", "100:00:00", "24:00:00"),
  "time(6)": texts("13:05:00.000001", "-00:00:00.5"),
  ...each("datetime, timestamp null", texts("2021-02-03 04:05:06")),
  ...each("datetime(6), timestamp(6) null", INSTANTS),
  year: ["1901", "2155", "0"],
  ...each("point, geometry", shapes("point(1.5 -2)", "point(2 1)")),
  linestring: shapes("linestring(0 0, 1 2)"),
  polygon: shapes("polygon((0 0, 1 2, 3 0, 0 0))"),
  multipoint: shapes("multipoint(0 0, 1 2)"),
  multilinestring: shapes("multilinestring((0 0, 1 2), (3 4, 5 6))"),
  multipolygon: shapes("multipolygon(((0 0, 1 2, 3 0, 0 0)))"),
  geometrycollection: shapes("geometrycollection(point(1 2), linestring(0 0, 1 2))"),
  uuid: texts("0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10"),
  inet4: texts("192.0.2.1"),
  inet6: texts("2001:db8::1"),
};

/** The names in "Datatypes In SQLite", section 3.1.1, and those that other programs commonly declare. */
const SQLITE = {
  ...each("int, integer, bigint, int8, unsigned big int", ["5", "9007199254740993", "-9223372036854775808"]),
  ...each("tinyint, smallint, mediumint, int2", ["0", "127"]),
  ...each("character(20), varchar(255), varying character(255), nchar(55)", WORDS),
  ...each("native character(70), nvarchar(100), text, clob", WORDS),
  blob: ["x'00ff'", "x''"],
  ...each("real, double, double precision, float", ["0.1", "5", "1.7976931348623157e308", "9e999", "-9e999"]),
  numeric: ["0.1", "5", "9007199254740993", "1e300"],
  "decimal(10,5)": ["19.9", "-0.00001"],
  boolean: ["0", "1"],
  date: DAYS,
  time: texts("13:05:00", "13:05:00.1234567", "24:00:00"),
  ...each("datetime, timestamp, datetime(3)", [
    ...INSTANTS,
    ...texts("2022-02-03T04:05:06.000Z", "2023-02-03 04:05+02:00", "2024-02-03"),
    "1512325106",
    "1412325106123",
    "2459000.25",
  ]),
  json: DOCUMENTS,
  uuid: texts("0b0e4a3c-7c4e-4a55-9d7e-2f6f1c1d9a10"),
  ...each(", any", ["5", "1.5", "9007199254740993", "'five'", "x'05'"]),
};

export const SAMPLES = { SQLite: SQLITE, PostgreSQL: POSTGRES, MySQL: MYSQL };
