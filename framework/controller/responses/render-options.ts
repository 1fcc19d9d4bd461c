import type { Controllers } from "../../routing/registry.ts";
import type {
  ControllerOfView,
  FieldsOf,
  Flat,
  PartialProps,
  PathOf,
  PropsAt,
  Responded,
  SharedFields,
  TemplateName,
  Templates,
  ViewPath,
  ViewVariables,
} from "../../view/registry.ts";
import type { Format } from "../formats/formats.ts";

type PagesOf<Name> = Name extends keyof Controllers
  ? Controllers[Name] extends { pages: infer Pages }
    ? Pages
    : never
  : never;

type Or<Given, Default> = [Given] extends [undefined] ? Default : Given;

/** How a controller names a layout: `x` from its own folder in app/views, `/x` from the top. */
export type LayoutName<Name> = TemplateName<Name, keyof Templates>;

/** What every render call takes. */
export interface ResponseOptions {
  /** The HTTP status. Default 200. */
  readonly status?: number;
}

/** What the calls that render markup take. */
export interface MarkupOptions<As = "string" | undefined> extends ResponseOptions {
  /** Minutes to cache the output, or true for the `defaultCacheTime` setting. */
  readonly cache?: number | boolean;
  /** `string` returns the markup instead of responding with it. */
  readonly returnAs?: As;
}

/** The options of `renderPage`, once the compiler has checked the names. */
export interface PageOptions<
  Target = string,
  Action = string,
  Template = string,
  Layout = string,
  As = "string",
> extends MarkupOptions<As> {
  /** The controller whose view to show. Default: this one. */
  readonly controller?: Target;
  /** The action whose view to show; the action itself does not run. Default: this one. */
  readonly action?: Action;
  /** A file to show in place of an action's view: `x` from this controller's folder, `/x` from app/views. */
  readonly template?: Template;
  /** A layout's name, false for none, or true (the default) for the controller's own. */
  readonly layout?: Layout | boolean;
}

/** The actions of a controller that have a view. */
export type PageAction<Name, Target> = keyof PagesOf<Or<Target, Name>> & string;

/** Another controller's view also needs that controller's fields, except those that all controllers share. */
type ForeignProps<Path> = Path extends ViewPath
  ? Flat<ViewVariables<Path> & Omit<FieldsOf<ControllerOfView<Path>>, keyof SharedFields>>
  : PropsAt<Path>;

/** The variables that a controller must give to a template. */
type TemplateVariables<Name, Template> = Template extends `/${infer Path}`
  ? ForeignProps<Path>
  : PathOf<Name, Template> extends infer Path
    ? Path extends ViewPath
      ? ViewVariables<Path>
      : PropsAt<Path>
    : never;

type ActionVariables<Name, Target, Action> = [Target] extends [undefined]
  ? ViewVariables<PagesOf<Name>[Action & keyof PagesOf<Name>]>
  : ForeignProps<PagesOf<Target>[Action & keyof PagesOf<Target>]>;

/** A last argument that may be left out when none of its members is required. */
type VariablesArgument<Variables> = {} extends Variables ? [variables?: Variables] : [variables: Variables];

/**
 * The variables for the view that `renderPage` names. Each lookup is deferred with `infer`. An eager one
 * would need the calling action's return type, which is still being inferred.
 */
export type PageArguments<Name, Target, Action, Template, Own> = [Template] extends [undefined]
  ? [Action] extends [undefined]
    ? [variables?: Own]
    : ActionVariables<Name, Target, Action> extends infer Variables
      ? VariablesArgument<Variables>
      : never
  : TemplateArguments<Name, Template>;

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** The variables for one template, or for each of several. */
export type TemplateArguments<Name, Template> =
  Flat<Intersection<TemplateVariables<Name, Template>>> extends infer Variables
    ? VariablesArgument<Variables>
    : never;

/** The variables for a partial. */
export type PartialArguments<Name, Partial> = [Partial] extends [infer Named]
  ? VariablesArgument<PartialProps<Name, Named>>
  : never;

/** The options of `renderPartial`. */
export interface PartialOptions<Partial = string, Layout = string, As = "string"> extends MarkupOptions<As> {
  /** The partial: `row` is `_row.tsx` in this controller's folder, `/shared/row` is `shared/_row.tsx`. */
  readonly partial: Partial;
  /** Another partial to wrap it in. Default: none. */
  readonly layout?: Layout | false;
}

/**
 * What a render call returns: the markup with `returnAs: "string"`, else a marker for the action to return.
 */
export type Rendered<As, Own = never> = As extends "string" ? Promise<string> : Responded<Own>;

/** The options of `renderText`. */
export interface TextOptions extends ResponseOptions {
  /** The content type. Default `text/plain`, so that text is never taken for markup. */
  readonly type?: string;
}

/** The options of `renderWith`. */
export interface DataOptions<Data, Variables> extends ResponseOptions {
  /** The view's variables, for an HTML response. */
  readonly variables?: Variables;
  /** Encoders by format. PDF and XLS need one; JSON, XML and CSV have one built in. */
  readonly encode?: {
    readonly [Name in Format]?: (data: Data) => string | Buffer | Promise<string | Buffer>;
  };
}
