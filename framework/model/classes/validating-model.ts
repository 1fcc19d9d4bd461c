import { incorrectArguments } from "../../support/error.ts";
import { listOf, type OneOrMany } from "../../support/utilities/lists.ts";
import { Declarations } from "../definition/declarations.ts";
import { type Callback, invoke } from "../record/callbacks.ts";
import type { ModelFunction } from "../settings.ts";
import type { ClassOf, ColumnName, Named, PropertyName } from "../types/names.ts";
import {
  formatCheck,
  isConfirmed,
  isPresent,
  lengthCheck,
  listCheck,
  uniquenessCheck,
} from "../validation/checks.ts";
import { numericalityCheck } from "../validation/numericality.ts";
import type {
  CheckOptions,
  FormatOptions,
  LengthOptions,
  ListOptions,
  NumericalityOptions,
  RuleOptions,
  UniquenessOptions,
} from "../validation/rule-options.ts";
import type { Rule } from "../validation/rule.ts";
import { type Hook, MappingModel } from "./mapping-model.ts";

type Names<Instance extends Named> = OneOrMany<PropertyName<Instance["~model"]>>;
type Columns<Instance extends Named> = ColumnName<Instance["~model"]>;

function addRules<Options extends RuleOptions>(
  caller: ModelFunction,
  kind: Rule["kind"],
  properties: OneOrMany<string>,
  given: Options,
  check: (options: Options) => Rule["passes"],
): void {
  const declarations = Declarations.current(caller);
  const options = declarations.options(caller, given);
  if (!["onSave", "onCreate", "onUpdate"].includes(options.when ?? "onSave")) {
    throw incorrectArguments(
      `\`${options.when}\` is not a value for \`when\`.`,
      "Use `onSave`, `onCreate` or `onUpdate`.",
    );
  }
  for (const property of listOf(properties))
    declarations.rules.push({ kind, property, options, passes: check(options) });
}

function addCustom(
  when: NonNullable<RuleOptions["when"]>,
  methods: OneOrMany<Callback>,
  options: CheckOptions,
): void {
  for (const method of listOf(methods)) {
    const passes: Rule["passes"] = async ({ definition, record }) => {
      await invoke(definition, method, record);
      return true;
    };
    Declarations.current("validate").rules.push({
      kind: "custom",
      property: "",
      options: { ...options, when },
      passes,
    });
  }
}

/** The validations that a model's `init` can declare. */
export class ValidatingModel extends MappingModel {
  /** Turns this model's automatic validations, which are derived from its columns, on or off. */
  static automaticValidations(areOn: boolean): void {
    Declarations.current("automaticValidations").automaticValidations = areOn;
  }

  /** The value must not be blank, or only white space. 0 and false pass. */
  static validatesPresenceOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options?: RuleOptions<Instance>,
  ): void;
  static validatesPresenceOf(properties: OneOrMany<string>, options: RuleOptions = {}): void {
    addRules("validatesPresenceOf", "presence", properties, options, () => isPresent);
  }

  /** The value, unless blank, must equal `<property>Confirmation`. The error goes on the confirmation. */
  static validatesConfirmationOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options?: RuleOptions<Instance>,
  ): void;
  static validatesConfirmationOf(properties: OneOrMany<string>, options: RuleOptions = {}): void {
    addRules("validatesConfirmationOf", "confirmation", properties, options, () => isConfirmed);
  }

  /** The value's length must be within the bounds, which are inclusive. */
  static validatesLengthOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options: LengthOptions<Instance>,
  ): void;
  static validatesLengthOf(properties: OneOrMany<string>, options: LengthOptions = {}): void {
    addRules("validatesLengthOf", "length", properties, options, lengthCheck);
  }

  /** The value must match `regEx`, be of a `type` such as `email`, or both. */
  static validatesFormatOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options: FormatOptions<Instance>,
  ): void;
  static validatesFormatOf(properties: OneOrMany<string>, options: FormatOptions = {}): void {
    addRules("validatesFormatOf", "format", properties, options, formatCheck);
  }

  /** The value must be in `list`. */
  static validatesInclusionOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options: ListOptions<Instance>,
  ): void;
  static validatesInclusionOf(properties: OneOrMany<string>, options: ListOptions): void {
    addRules("validatesInclusionOf", "inclusion", properties, options, (checked) => listCheck(checked, true));
  }

  /** The value must not be in `list`. */
  static validatesExclusionOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options: ListOptions<Instance>,
  ): void;
  static validatesExclusionOf(properties: OneOrMany<string>, options: ListOptions): void {
    addRules("validatesExclusionOf", "exclusion", properties, options, (checked) =>
      listCheck(checked, false),
    );
  }

  /** The value must be a number or a numeric string, and satisfy the options. */
  static validatesNumericalityOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: Names<Instance>,
    options?: NumericalityOptions<Instance>,
  ): void;
  static validatesNumericalityOf(properties: OneOrMany<string>, options: NumericalityOptions = {}): void {
    addRules("validatesNumericalityOf", "numericality", properties, options, numericalityCheck);
  }

  /** No other row may have the value. Add a unique index too: only that stops two concurrent requests. */
  static validatesUniquenessOf<Instance extends Named>(
    this: ClassOf<Instance>,
    properties: OneOrMany<Columns<Instance>>,
    options?: UniquenessOptions<Instance, Columns<Instance>>,
  ): void;
  static validatesUniquenessOf(properties: OneOrMany<string>, options: UniquenessOptions = {}): void {
    addRules("validatesUniquenessOf", "uniqueness", properties, options, uniquenessCheck);
  }

  /** Adds custom validations, which fail by calling `addError`. */
  static validate<Instance extends Named>(
    this: ClassOf<Instance>,
    methods: OneOrMany<Hook<Instance>>,
    options?: CheckOptions<Instance>,
  ): void;
  static validate(methods: OneOrMany<Callback>, options: CheckOptions = {}): void {
    addCustom("onSave", methods, options);
  }

  /** {@link validate}, for new records only. */
  static validateOnCreate<Instance extends Named>(
    this: ClassOf<Instance>,
    methods: OneOrMany<Hook<Instance>>,
    options?: CheckOptions<Instance>,
  ): void;
  static validateOnCreate(methods: OneOrMany<Callback>, options: CheckOptions = {}): void {
    addCustom("onCreate", methods, options);
  }

  /** {@link validate}, for stored records only. */
  static validateOnUpdate<Instance extends Named>(
    this: ClassOf<Instance>,
    methods: OneOrMany<Hook<Instance>>,
    options?: CheckOptions<Instance>,
  ): void;
  static validateOnUpdate(methods: OneOrMany<Callback>, options: CheckOptions = {}): void {
    addCustom("onUpdate", methods, options);
  }
}
