import type { ComponentChildren } from "preact";
import type { Named } from "../../model/types/names.ts";
import type { Definitions } from "../helper/definition.ts";
import type { Flat, PartialName, PartialProps } from "../registry.ts";
import { IncludePartial } from "./include-partial.ts";

type AnyComponent = (props: never) => ComponentChildren;

type Renderable<Current> = PartialName<Current> | AnyComponent | Named | readonly Named[];

interface IncludePartialOptions<Current, Source, Item, As, Group, Data> {
  /** A component, a partial's name without its underscore, or records, which use their model's partial. */
  readonly partial: Source;
  /** Renders the partial once, with this object's properties as props. Null renders nothing. */
  readonly object?: Item | null | undefined;
  /** Renders the partial for each object. Its props are the object's properties and `current` (from 1). */
  readonly objects?: readonly Item[] | undefined;
  /** Another name for `objects`. */
  readonly query?: readonly Item[] | undefined;
  /** The name of the prop that holds the item itself. Default: the model's name, such as `user`. */
  readonly as?: As | undefined;
  /**
   * Groups consecutive rows with the same value in this column. Renders once per group,
   * with its rows as the `group` prop.
   */
  readonly group?: Group | undefined;
  /** Rendered between the items. */
  readonly spacer?: ComponentChildren;
  /** Another partial that wraps the whole output. */
  readonly layout?: PartialName<Current> | AnyComponent | false | undefined;
  /** Minutes to cache the output, or true for the `defaultCacheTime` setting. */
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
   * Renders a partial, once or for each item of a list. Any other options become the partial's props.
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
