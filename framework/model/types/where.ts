import type { FromRequest } from "../../support/request-data.ts";
import type { Condition, Operator, TextPattern } from "../query/conditions/operators.ts";
import type { AssociationName, ColumnName, KindOf, TargetOf, ValueOf } from "./names.ts";

/** What may be given for a column: its own type, what converts to that exactly, or a value from a request. */
export type Input<Name, Property> =
  | ValueOf<Name, Property>
  | FromRequest
  | (KindOf<Name, Property> extends "decimal" | "bigint" ? number : never);

/** What a property is compared with in `where`. */
export type Test<Name, Property> =
  | Input<Name, Property>
  | null
  | Operator<
      Input<Name, Property> | null | undefined | (KindOf<Name, Property> extends "text" ? TextPattern : never)
    >;

type PathsFrom<Name, Association> = Association extends string
  ? `${Association}.${ColumnName<TargetOf<Name, Association>>}`
  : never;
type NearPath<Name> = PathsFrom<Name, AssociationName<Name>>;
type FarPathsFrom<Name, Association> = Association extends string
  ? `${Association}.${NearPath<TargetOf<Name, Association>>}`
  : never;

/** A property of the model, or of one that its associations lead to in one or two steps, as in `legs.crew.name`. */
export type Path<Name> = ColumnName<Name> | NearPath<Name> | FarPathsFrom<Name, AssociationName<Name>>;

type TestAt<Name, At> = At extends `${infer Association}.${infer Rest}`
  ? TestAt<TargetOf<Name, Association>, Rest>
  : Test<Name, At>;

/** Tests that must all hold. */
export type Conditions<Name> = { readonly [At in Path<Name>]?: TestAt<Name, At> };

/** An object of tests, an `or`, `and` or `not` of such, or an `sql` template. */
export type Where<Name> = Condition<Conditions<Name>>;
