import type { ComponentChildren } from "preact";
import type { Named } from "../../model/types/names.ts";
import type { Definitions } from "../helper/definition.ts";
import type { Flat, PartialName, PartialProps } from "../registry.ts";
import { IncludePartial } from "./include-partial.ts";

type AnyComponent = (props: never) => ComponentChildren;

type Renderable<Current> = PartialName<Current> | AnyComponent | Named | readonly Named[];

interface IncludePartialOptions<Current, Source, Item, As, Group, Data> {
  /** A component, a file's name without its underscore, or models, which name their own partial. */
  readonly partial: Source;
  /** Renders once, with this object's properties as props; not at all for null. */
  readonly object?: Item | null | undefined;
  /** Renders once for each, with its properties and `current`, which counts from 1. */
  readonly objects?: readonly Item[] | undefined;
  /** Another name for `objects`. */
  readonly query?: readonly Item[] | undefined;
  /** The prop that takes the item itself. Default: a model's name, such as `user`. */
  readonly as?: As | undefined;
  /** Renders once for each run of rows that are equal in this column, with the run as `group`. */
  readonly group?: Group | undefined;
  /** Goes between the renderings. */
  readonly spacer?: ComponentChildren;
  /** Another partial, to put once around the whole output. */
  readonly layout?: PartialName<Current> | AnyComponent | false | undefined;
  /** Keeps the output for so many minutes; true for the `defaultCacheTime` setting. */
  readonly cache?: boolean | number | undefined;
  /** Loads more props, unless the output is in the cache. It receives the other arguments. */
  readonly dataFunction?: ((args: never) => Data | Promise<Data>) | undefined;
}

type ItemOf<Source, Item> = Source extends readonly (infer Each)[]
  ? Each
  : Source extends Named
    ? Source
    : Item;

type PropsOf<Current, Source> = Source extends (props: infer Props extends object) => ComponentChildren
  ? Props
  : Source extends string
    ? PartialProps<Current, Source>
    : {};

type ModelNameOf<Item> = Item extends Named<infer Name extends string> ? Name : never;

/** The props that each item brings. */
type FromItem<Item, As extends string, Group> = [Item] extends [never]
  ? {}
  : Omit<Item, As | "current"> &
      Record<[As] extends [never] ? ModelNameOf<Item> : As, Item> & { current: number } & ([Group] extends [
        never,
      ]
        ? {}
        : { group: Item[] });

type SuppliedNames<Props, Supplied> = {
  [Name in keyof Props & keyof Supplied]: Supplied[Name] extends Props[Name] ? Name : never;
}[keyof Props & keyof Supplied];

/** The partial's props. Those that something else supplies, with the right type, may be left out. */
type Arguments<Props, Supplied> = Flat<
  Omit<Props, SuppliedNames<Props, Supplied>> & Partial<Omit<Props, "group">>
>;

/** The helper that renders partials. */
export interface PartialHelpers<Current> {
  /**
   * A partial, once or for each of some rows. Options that it does not know are the partial's props.
   *
   * @example <IncludePartial partial={Row} objects={users} spacer={<hr />} />
   */
  readonly IncludePartial: <
    Source extends Renderable<Current>,
    Item extends object = never,
    As extends string = never,
    Group extends keyof ItemOf<Source, Item> = never,
    Data extends object = {},
  >(
    options: IncludePartialOptions<Current, Source, Item, As, Group, Data> &
      NoInfer<Arguments<PropsOf<Current, Source>, FromItem<ItemOf<Source, Item>, As, Group> & Data>>,
  ) => ComponentChildren;
}

export const partialHelpers = { IncludePartial } satisfies Definitions<PartialHelpers<never>>;
