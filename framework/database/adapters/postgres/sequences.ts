import type { RunWithValues } from "../../adapter.ts";
import { marker } from "../../statement.ts";

/** Finds the sequence of an identity column or of a column's default, and the role's privileges on it. */
const SEQUENCE_OF_COLUMN = `
  select cast(cast(s.seqrelid as regclass) as text), s.seqstart, s.seqincrement, s.seqmin, s.seqmax,
    has_sequence_privilege(s.seqrelid, 'select'), has_sequence_privilege(s.seqrelid, 'update'),
    has_sequence_privilege(s.seqrelid, 'usage')
  from pg_attribute a
  join pg_sequence s on s.seqrelid in (
    select objid from pg_depend
    where classid = cast('pg_class' as regclass) and refclassid = cast('pg_class' as regclass)
      and refobjid = a.attrelid and refobjsubid = a.attnum and deptype = 'i'
    union all
    select refobjid from pg_depend join pg_attrdef d on d.oid = objid
    where classid = cast('pg_attrdef' as regclass) and d.adrelid = a.attrelid and d.adnum = a.attnum)
  where a.attrelid = cast(cast(${marker(0)} as text) as regclass) and a.attname = ${marker(1)}`;

const SEQUENCE = `cast(cast(${marker(0)} as text) as regclass)`;

/**
 * The widest gap that is closed by calling `nextval` repeatedly. `setval` could move the sequence backwards if
 * concurrent inserts passed the value first, so it is only used for a gap too wide for them to cross in time.
 */
const MOST_STEPS = 10_000n;

const whole = (value: unknown): bigint => BigInt(String(value));

/** Advances a column's sequence past an explicitly written value, if the role's privileges allow. */
export async function advanceSequence(
  run: RunWithValues,
  tableSql: string,
  column: string,
  value: bigint,
): Promise<void> {
  const [[name, start, increment, least, most, maySelect, mayUpdate, mayUse] = []] = await run(
    SEQUENCE_OF_COLUMN,
    [tableSql, column],
  );
  if (typeof name !== "string" || !(mayUse || (maySelect && mayUpdate))) return;
  if (value < whole(least) || value > whole(most)) return;

  // After a `restart`, only selecting from the sequence shows its next value.
  const [[position, isCalled] = []] = await (maySelect
    ? run(`select last_value, is_called from ${name}`, [])
    : run(`select pg_sequence_last_value(${SEQUENCE}) as last, true`, [name]));
  const step = whole(increment);
  const last = whole(position ?? start) - (isCalled && position !== null ? 0n : step);
  const steps = (value - last) / step;
  if (steps <= 0n) return;
  if (steps <= MOST_STEPS) {
    const numbers = `generate_series(1, cast(${marker(1)} as integer))`;
    await run(`select count(nextval(${SEQUENCE})) from ${numbers}`, [name, Number(steps)]);
  } else if (maySelect && mayUpdate) {
    await run(`select setval(${SEQUENCE}, ${marker(1)})`, [name, String(last + steps * step)]);
  }
}
