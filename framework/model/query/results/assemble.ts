import type { Row } from "../../../database/statement.ts";
import { groupBy } from "../../../support/utilities/lists.ts";
import { joinKey } from "../../record/keys.ts";
import type { Values } from "../../record/state.ts";
import type { Shape } from "../planning/shape.ts";

/** The records that were made for each shape. */
export type Assembled = Map<Shape, Values[]>;

/** Makes one record for each key in the rows, in the order that they first appear, and attaches the joined ones. */
export function assemble(
  shape: Shape,
  rows: readonly Row[],
  mayRepeat: boolean,
  assembled: Assembled,
  most = Infinity,
): Values[] {
  const groups = mayRepeat
    ? [...groupBy(rows, (row) => joinKey(shape.keyIndexes.map((index) => row[index]))).values()]
    : rows.map((row) => [row]);
  const made = assembled.get(shape) ?? [];
  assembled.set(shape, made);

  return groups.slice(0, most).map((group) => {
    const record = shape.rowMapper.record(group[0] ?? []);
    made.push(record);
    for (const child of shape.joined) {
      const isMany = child.association.kind === "hasMany";
      const matches = group.filter((row) => row[child.matchIndex] !== null);
      const children = assemble(child, matches, matches.length > 1, assembled, isMany ? Infinity : 1);
      record[child.association.name] = isMany ? children : (children[0] ?? null);
    }
    return record;
  });
}
