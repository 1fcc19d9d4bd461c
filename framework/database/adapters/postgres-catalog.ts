import type { Catalog } from "../catalog.ts";
import { literalsIn, parseDeclaredType, SINGLE_PRECISION, standardType } from "../declared-type.ts";
import { type ColumnTypes, secondDigits, type TimeOptions } from "../knex-client.ts";
import type { ColumnType } from "../schema.ts";

function timestamp(options?: TimeOptions): string {
  const hasZone = typeof options === "object" ? options.useTz !== false : options !== true;
  return `${hasZone ? "timestamptz" : "timestamp"}(${secondDigits(options)})`;
}

export const postgresColumnTypes: ColumnTypes = {
  floating: "double precision",
  datetime: timestamp,
  timestamp,
};

/** `members` are the literals of the column's enum type, or of its `check (name in (…))`. */
function columnType(declared: string, members: string): ColumnType {
  if (declared === "real") return SINGLE_PRECISION;
  const type = standardType(parseDeclaredType(declared));
  return members !== "" && type.kind === "text" ? { ...type, values: literalsIn(members) } : type;
}

const tables = (schema: string): string => `
  (select c.oid, c.relname from pg_class c join pg_namespace n on n.oid = c.relnamespace
   where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition
     and coalesce(n.nspname = cast(${schema} as text),
       pg_table_is_visible(c.oid) and n.nspname not in ('pg_catalog', 'information_schema'))) t`;

export const postgresCatalog: Catalog = {
  columnType,
  columnsSql: (schema) => `
    select t.relname, a.attname,
      case y.typtype when 'e' then 'text' when 'd' then format_type(y.typbasetype, y.typtypmod)
        else format_type(a.atttypid, a.atttypmod) end,
      not (a.attnotnull or y.typnotnull), a.atthasdef or y.typdefault is not null,
      a.attidentity <> '' or coalesce(pg_get_expr(d.adbin, d.adrelid) like 'nextval(%', false), a.attgenerated <> '',
      coalesce(
        (select string_agg('''' || replace(e.enumlabel, '''', '''''') || '''', ',' order by e.enumsortorder)
         from pg_enum e where e.enumtypid = a.atttypid),
        (select min(pg_get_constraintdef(k.oid)) from pg_constraint k
         where k.conrelid = t.oid and k.contype = 'c' and k.conkey = array[a.attnum]
           and pg_get_constraintdef(k.oid) ~ '^CHECK [(]+[^ ()]+([)]::text)? = ANY [(]+ARRAY[[][^]]*[]][]:text)[]*$'))
    from ${tables(schema)}
    join pg_attribute a on a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped
    join pg_type y on y.oid = a.atttypid
    left join pg_attrdef d on d.adrelid = t.oid and d.adnum = a.attnum
    order by t.relname, a.attnum`,
  // The bits of `tgtype` are 1 for each row, 2 for before and 4 for insert.
  triggersSql: (schema) => `
    select t.relname, p.prosrc from ${tables(schema)}
    join pg_trigger g on g.tgrelid = t.oid and g.tgtype & 7 = 7 and g.tgenabled in ('O', 'A')
    join pg_proc p on p.oid = g.tgfoid`,
  constraintsSql: (schema) => `
    select t.relname, x.relname, case when i.indisprimary then 'primary' else 'unique' end,
      coalesce(cast(a.attname as text), pg_get_indexdef(i.indexrelid)), cast(null as name), cast(null as name), k.place
    from ${tables(schema)}
    join pg_index i on i.indrelid = t.oid and i.indisunique
    join pg_class x on x.oid = i.indexrelid
    join unnest(i.indkey) with ordinality k(attnum, place) on k.place <= i.indnkeyatts
    left join pg_attribute a on a.attrelid = t.oid and a.attnum = k.attnum
    union all
    select t.relname, c.conname, case c.contype when 'f' then 'foreignKey' else 'check' end,
      cast(a.attname as text), r.relname, b.attname, k.place
    from ${tables(schema)}
    join pg_constraint c on c.conrelid = t.oid and c.contype in ('f', 'c', 'x')
    cross join unnest(c.conkey) with ordinality k(attnum, place)
    join pg_attribute a on a.attrelid = t.oid and a.attnum = k.attnum
    left join pg_class r on r.oid = c.confrelid
    left join pg_attribute b on b.attrelid = c.confrelid and b.attnum = c.confkey[k.place]
    order by 1, 2, 7`,
};
