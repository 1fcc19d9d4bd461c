import type { ComponentChildren } from "preact";
import type { AssociationsOf, PropertyKinds } from "../../../model/form-binding.ts";
import type { Named, OrUnmigrated, Problem } from "../../../model/types/names.ts";
import type { PermittedOption } from "./assignable.ts";

type Member<Owner, Name> = Owner extends unknown
  ? Name extends keyof Owner
    ? NonNullable<Owner[Name]>
    : never
  : never;

type Opaque = Date | Uint8Array | ReadonlyMap<unknown, unknown> | ((...args: never) => unknown);

/** The ways to a model from a value called `Name`. `Depth` loses a member with each dot. */
type Paths<Value, Name extends string, Depth> = Value extends Named
  ? Name | Dotted<Value, keyof AssociationsOf<Value>, Name, Depth>
  : Value extends readonly (infer Item)[]
    ? Item extends Named
      ? `${Name}[${number}]`
      : never
    : Value extends Opaque
      ? never
      : Value extends object
        ? Dotted<Value, keyof Value, Name, Depth>
        : never;

type Dotted<Owner, Key, Name extends string, Depth> = Depth extends [unknown, ...infer Left]
  ? Key extends string
    ? Paths<Member<Owner, Key>, `${Name}.${Key}`, Left>
    : never
  : never;

/** What `objectName` can be in a template with these props: `boat`, `dock.boat` or `boats[2]`. */
export type ObjectName<Props, Key = keyof Props> = Key extends string
  ? Paths<Member<Props, Key>, Key, [1, 2]>
  : never;

type ItemOf<Value> = Value extends readonly (infer Item)[] ? Item : Value;

/** The model that an `objectName` stands for. */
export type ModelAt<Owner, Name> = Name extends `${infer First}.${infer Rest}`
  ? ModelAt<Member<Owner, First>, Rest>
  : Name extends `${infer List}[${string}]`
    ? ItemOf<Member<Owner, List>>
    : Member<Owner, Name>;

type NameOf<Owner> = Owner extends Named<infer Name> ? Name : never;

type AssociationName<Owner> = keyof AssociationsOf<Owner> & string;

/** The model that is reached from `Owner` by one association, a list of them, or none. */
export type Reached<Owner, Path> = Path extends readonly [infer First, ...infer Rest]
  ? Reached<Reached<Owner, First>, Rest>
  : Path extends string
    ? Member<AssociationsOf<Owner>, Path>
    : Owner;

/** Lists of associations, each of which starts from the one before. */
type Chains<Owner, Depth, Name = AssociationName<Owner>> = Depth extends [unknown, ...infer Left]
  ? Name extends string
    ? readonly [Name] | readonly [Name, ...Chains<Reached<Owner, Name>, Left>]
    : never
  : never;

/** What `association` can be for a model. */
export type AssociationPath<Owner> = [AssociationName<Owner>] extends [never]
  ? | OrUnmigrated<
        NameOf<Owner>,
        Problem<"This record holds no association. Add it to the finder's `include`.">
      >
    | undefined
  : AssociationName<Owner> | Chains<Owner, [1, 2, 3]> | undefined;

/** The associations of a model that hold a list. */
export type ManyName<Owner, Name = AssociationName<Owner>> = Name extends string
  ? Member<Owner, Name> extends readonly unknown[]
    ? Name
    : never
  : never;

// This and `BoundProperty` end in a branch, so that an error lists the names rather than an alias and its arguments.
/** A model's properties whose column is of one of these kinds. */
export type PropertyName<Owner, Kind, Kinds = PropertyKinds<Owner>> = [Kinds] extends [unknown]
  ? OrUnmigrated<
      NameOf<Owner>,
      { [Name in keyof Kinds & string]: Kinds[Name] extends Kind ? Name : never }[keyof Kinds & string]
    >
  : never;

type Position = number | Named;

type PositionOption<Owner, Path> = Path extends readonly unknown[]
  ? {
      /** The place in each association that holds many: a number from 1, or the child itself. */
      readonly position?: Position | readonly Position[] | undefined;
    }
  : Path extends ManyName<Owner>
    ? {
        /** Which of the children: a number from 1, or the child itself. */
        readonly position: Position;
      }
    : unknown;

interface TargetNames<Name, Path> {
  /** The prop that holds the model. */
  readonly objectName: Name;
  /** Leads to a nested record: an association that was included, or a list that goes deeper. */
  readonly association?: Path;
}

/** The options that say which record a helper is about. */
export type Targeting<Props, Name, Path> = TargetNames<Name, Path> &
  NoInfer<PositionOption<ModelAt<Props, Name>, Path>>;

/** A nested record also has `_delete`, which a control for a boolean can set. */
type Deletion<Kind, Path> = Path extends undefined ? never : "boolean" extends Kind ? "_delete" : never;

/** The properties, of these kinds, of the record that a helper is about. */
export type BoundProperty<Props, Name, Path, Kind> = [Name] extends [unknown]
  ? PropertyName<Reached<ModelAt<Props, Name>, Path>, Kind> | Deletion<Kind, Path>
  : never;

export interface PropertyOption<Name> {
  /** The model's property. */
  readonly property: Name;
}

/** The options that bind a control to a property whose column is of one of the kinds in `Kind`. */
export type Binding<Props, Name, Path, Kind> = Targeting<Props, Name, Path> &
  PropertyOption<NoInfer<BoundProperty<Props, Name, Path, Kind>>> &
  PermittedOption;

/** A control that is bound to a model among `Props`. */
export type Bound<Props, Kind, Options> = <
  Name extends ObjectName<Props>,
  const Path extends AssociationPath<ModelAt<Props, Name>> = undefined,
>(
  options: Binding<Props, Name, Path, Kind> & Options,
) => ComponentChildren;
