import type { ComponentChildren } from "preact";
import type { ControllerName } from "../routing/registry.ts";
import type { Helpers } from "./helpers.ts";
import type {
  ControllerAt,
  ControllerOfView,
  ControllerOrFolder,
  ControllersUnder,
  FieldsOf,
  SharedFields,
  SharedPath,
  VariablesAt,
  ViewPath,
  ViewProps,
} from "./registry.ts";
import { defineTemplate, type Render } from "./template.ts";

/** A component made by {@link view}, {@link layout} or {@link partial}. */
export type Template<Props> = (props: Props) => ComponentChildren;

type Markup<Props, Name extends ControllerName> = (
  props: Props,
  helpers: Helpers<Props, Name>,
) => ComponentChildren;

/**
 * Defines the page for an action, as the default export of `app/views/<path>.tsx`.
 * Its props are what the action returns and the controller's public fields.
 *
 * @example
 * export default view("users/edit", ({ user }, { LinkTo }) => <LinkTo action="show" key={user} />);
 */
export function view<Path extends ViewPath>(
  path: Path,
  markup: NoInfer<Markup<ViewProps<Path>, ControllerOfView<Path>>>,
): Template<ViewProps<Path>>;
export function view(path: string, markup: Render): Template<never> {
  return defineTemplate("view", path, markup);
}

/**
 * Defines a layout, which places the page with `<ContentForLayout />`. Its props are the public fields
 * that all controllers share.
 */
export function layout(markup: Markup<SharedFields, ControllerName>): Template<SharedFields>;
/**
 * Defines a layout for the pages of one controller, or of a namespace such as `admin`. Its props are the public
 * fields that each of those controllers has.
 */
export function layout<Name extends ControllerOrFolder>(
  controller: Name,
  markup: NoInfer<
    Markup<FieldsOf<ControllersUnder<Name>>, Name extends ControllerName ? Name : ControllersUnder<Name>>
  >,
): Template<FieldsOf<ControllersUnder<Name>>>;
export function layout(...definition: [Render] | [string, Render]): Template<never> {
  return definition.length === 1
    ? defineTemplate("layout", undefined, definition[0])
    : defineTemplate("layout", ...definition);
}

/**
 * Defines a component that can use the helpers: a partial, a helper of your own or a mail template.
 * No URL leads to it.
 *
 * @example
 * export const Byline = partial(({ user }: { user: User }, { MailTo }) => <MailTo emailAddress={user.email} />);
 */
export function partial<Props extends object = {}>(markup: Markup<Props, ControllerName>): Template<Props>;
/**
 * Defines a partial that takes the same variables as a page or another template. Use it to share a form
 * between pages, or one list of variables between a mail's templates.
 *
 * @example
 * export const Fields = partial("users/add", (_, { TextField }) => <TextField objectName="user" property="name" />);
 */
export function partial<Path extends SharedPath>(
  like: Path,
  markup: NoInfer<Markup<VariablesAt<Path>, ControllerAt<Path>>>,
): Template<VariablesAt<Path>>;
/** Defines a partial with its own props, whose links default to the given controller. */
export function partial<Name extends ControllerName, Props extends object = {}>(
  controller: Name,
  markup: Markup<Props, NoInfer<Name>>,
): Template<Props>;
export function partial(...definition: [Render] | [string, Render]): Template<never> {
  return definition.length === 1
    ? defineTemplate("partial", undefined, definition[0])
    : defineTemplate("partial", ...definition);
}
