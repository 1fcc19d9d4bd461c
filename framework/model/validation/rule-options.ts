import type { OneOrMany } from "../../support/utilities/lists.ts";
import type { FormatName } from "./formats.ts";

/** When a check is made. */
export interface CheckOptions<Subject = never> {
  /** It is made only if this gives true. */
  readonly condition?: (record: Subject) => unknown;
  /** It is not made if this gives true. */
  readonly unless?: (record: Subject) => unknown;
}

export interface RuleOptions<Subject = never> extends CheckOptions<Subject> {
  /** `[property]` stands for the property's label, and `[maximum]` and the like for the other options. */
  readonly message?: string;
  /** Default `onSave`, which is both. */
  readonly when?: "onSave" | "onCreate" | "onUpdate";
}

export interface ValueRuleOptions<Subject = never> extends RuleOptions<Subject> {
  /** Lets a blank value pass. Default false. */
  readonly allowBlank?: boolean;
}

export interface LengthOptions<Subject = never> extends ValueRuleOptions<Subject> {
  readonly maximum?: number;
  readonly minimum?: number;
  readonly exactly?: number;
  /** The least and the most. */
  readonly within?: readonly [number, number];
}

export interface FormatOptions<Subject = never> extends ValueRuleOptions<Subject> {
  /** Given as text, it ignores case. */
  readonly regEx?: RegExp | string;
  readonly type?: FormatName;
}

export interface ListOptions<Subject = never> extends ValueRuleOptions<Subject> {
  /** Compared ignoring case. */
  readonly list: readonly (string | number | bigint | boolean)[];
}

type Bound = number | bigint | string;

export interface NumericalityOptions<Subject = never> extends ValueRuleOptions<Subject> {
  readonly onlyInteger?: boolean;
  readonly greaterThan?: Bound;
  readonly greaterThanOrEqualTo?: Bound;
  readonly lessThan?: Bound;
  readonly lessThanOrEqualTo?: Bound;
  readonly equalTo?: Bound;
  readonly odd?: boolean;
  readonly even?: boolean;
}

export interface UniquenessOptions<Subject = never, Name = string> extends ValueRuleOptions<Subject> {
  /** The value need only be unique among the rows that are equal in these. */
  readonly scope?: OneOrMany<Name>;
}
