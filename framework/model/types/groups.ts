import type { ColumnName, TargetOf, ValueOf } from "./names.ts";

type LastPart<At> = At extends `${string}.${infer Rest}` ? LastPart<Rest> : At;

type Joined<At> = At extends `${infer First}.${infer Rest}`
  ? `${First}${Capitalize<Joined<Rest>>}`
  : At & string;

/** `depot.name` → `depotName`, unless the model has a property of that name. */
type PathName<Name, At> = Joined<At> extends ColumnName<Name> ? At & string : Joined<At>;

/** A group has its property's name, or its path if another group or the figure has that name. */
type GroupName<Name, At, Group, Label> = At extends `${string}.${string}`
  ? LastPart<At> extends LastPart<Exclude<Group, At>> | Label
    ? PathName<Name, At>
    : LastPart<At> & string
  : At extends Label
    ? PathName<Name, `${Name & string}.${At & string}`>
    : At & string;

/** An association that is only grouped by is an outer join, so its values can be null. */
type ValueAt<Name, At> = At extends `${infer Association}.${infer Rest}`
  ? ValueAt<TargetOf<Name, Association>, Rest> | null
  : ValueOf<Name, At>;

/** The rows of a statistic whose groups may belong to associations. */
export type GroupRows<Name, Group extends string, Label extends string, Value> = {
  [At in Group | 0 as At extends 0 ? Label : GroupName<Name, At, Group, Label>]: At extends 0
    ? Value
    : ValueAt<Name, At>;
}[];

/** Options that have a `group`. */
export interface Grouped {
  readonly group: unknown;
}
