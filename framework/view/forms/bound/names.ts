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

/**
 * The `objectName` paths from a value called `Name` to a model. The tuple `Depth` limits the number of dots.
 */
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

/** The model type that an `objectName` refers to. */
export type ModelAt<Owner, Name> = Name extends `${infer First}.${infer Rest}`
  ? ModelAt<Member<Owner, First>, Rest>
  : Name extends `${infer List}[${string}]`
    ? ItemOf<Member<Owner, List>>
    : Member<Owner, Name>;

type NameOf<Owner> = Owner extends Named<infer Name> ? Name : never;

type AssociationName<Owner> = keyof AssociationsOf<Owner> & string;

/** The model reached from `Owner` through `Path`: one association, a list of them, or undefined. */
export type Reached<Owner, Path> = Path extends readonly [infer First, ...infer Rest]
  ? Reached<Reached<Owner, First>, Rest>
  : Path extends string
    ? Member<AssociationsOf<Owner>, Path>
    : Owner;

/** Chains of associations, such as `["legs", "stops"]`, up to the length of `Depth`. */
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

/** The names of a model's `hasMany` associations. */
export type ManyName<Owner, Name = AssociationName<Owner>> = Name extends string
  ? Member<Owner, Name> extends readonly unknown[]
    ? Name
    : never
  : never;

// This and `BoundProperty` are conditional types only so that a type error lists the property names, rather
// than the alias and its arguments.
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
      /** Which child of each `hasMany` in `association`: its position counted from 1, or the child itself. */
      readonly position?: Position | readonly Position[] | undefined;
    }
  : Path extends ManyName<Owner>
    ? {
        /** Which child: its position counted from 1, or the child itself. */
        readonly position: Position;
      }
    : unknown;

interface TargetNames<Name, Path> {
  /** The prop that holds the model. */
  readonly objectName: Name;
  /** Binds to a nested record: the name of an included association, or a list of names for deeper nesting. */
  readonly association?: Path;
}

/** The options that select a helper's record. */
export type Targeting<Props, Name, Path> = TargetNames<Name, Path> &
  NoInfer<PositionOption<ModelAt<Props, Name>, Path>>;

/** A nested record also has `_delete`, which a control for a boolean can set. */
type Deletion<Kind, Path> = Path extends undefined ? never : "boolean" extends Kind ? "_delete" : never;

/** The names of the selected record's properties whose column kind is in `Kind`. */
export type BoundProperty<Props, Name, Path, Kind> = [Name] extends [unknown]
  ? PropertyName<Reached<ModelAt<Props, Name>, Path>, Kind> | Deletion<Kind, Path>
  : never;

export interface PropertyOption<Name> {
  /** The name of the model's property. */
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
