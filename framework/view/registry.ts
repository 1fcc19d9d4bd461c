import type { ComponentChildren } from "preact";
import type { ControllerName, Controllers } from "../routing/registry.ts";

/**
 * The application's pages (files made with `view`) by path under app/views. `wheels types` fills it in.
 * Each entry has `controller`, `action`, and `result`, which is what the action returns.
 */
export interface Views {}

/**
 * The application's layouts, partials and mail templates by path under app/views. `wheels types` fills it in.
 * Each entry is the file's default export.
 */
export interface Templates {}

/** The public fields that every controller has, which the default layout receives. `wheels types` fills it in. */
export interface SharedFields {}

declare const variables: unique symbol;

/**
 * The result of a render or redirect call, which the action should return. `Variables` are those passed to
 * the action's own view, if that view was rendered.
 */
export interface Responded<Variables = never> {
  readonly [variables]: Variables;
}

/** The path of one of the application's pages, such as `users/add`. */
export type ViewPath = keyof Views & string;

type VariablesIn<Result> = Result extends Responded<infer Own> ? Own : Result extends object ? Result : never;

type Always<Variables> = [Variables] extends [never] ? {} : Variables;

/** What an action hands to its view. If it can also return nothing, every variable may be missing. */
type VariablesFrom<Result> = undefined extends Result
  ? Partial<Always<VariablesIn<Result>>>
  : Always<VariablesIn<Result>>;

type Entry<Registry, Name, Member extends string> = Name extends keyof Registry
  ? Member extends keyof Registry[Name]
    ? Registry[Name][Member]
    : never
  : never;

/** The variables that a page's action returns. */
export type ViewVariables<Path> = VariablesFrom<Awaited<Entry<Views, Path, "result">>>;

/** The controller whose folder holds a page. */
export type ControllerOfView<Path> = Entry<Views, Path, "controller"> & ControllerName;

/** A controller's public fields. */
export type FieldsOf<Name> = Always<Entry<Controllers, Name, "fields">>;

/** The controllers and the folders that hold them: for `admin/users`, also `admin`. */
export type ControllerOrFolder<Name = ControllerName> = Name extends `${infer Folder}/${infer Rest}`
  ? Folder | `${Folder}/${ControllerOrFolder<Rest>}`
  : Name;

/** The controller of this name, and those in the folder of this name. */
export type ControllersUnder<Name extends string> = Extract<ControllerName, Name | `${Name}/${string}`>;

/** Shows an intersection as one object in the editor and in errors. */
export type Flat<Members> = { [Name in keyof Members]: Members[Name] } & {};

/** Everything a page receives: its controller's public fields and what its action returns. */
export type ViewProps<Path> = Flat<FieldsOf<ControllerOfView<Path>> & ViewVariables<Path>>;

/** The props of a page or template, by its path. */
export type PropsAt<Path> = Path extends ViewPath
  ? ViewProps<Path>
  : Path extends keyof Templates
    ? Templates[Path] extends (props: infer Props extends object) => ComponentChildren
      ? Props
      : {}
    : never;

type Relative<Path, Folder extends string> = Path extends `${Folder}/${infer Name}` ? Name : never;

/** A controller's folder under app/views. */
type FolderOf<Name> = Entry<Controllers, Name, "folder"> & string;

/**
 * The pages and templates whose variables a partial can share.
 * A name that is also a controller's means the controller.
 */
export type SharedPath = ViewPath | Exclude<keyof Templates, ControllerName>;

/** The variables that a page's action returns, or that a template declares. */
export type VariablesAt<Path> = Path extends ViewPath ? ViewVariables<Path> : PropsAt<Path>;

type WithTemplate<Path, Name = ControllerName> = Name extends ControllerName
  ? Path extends `${FolderOf<Name>}/${infer File}`
    ? File extends `${string}/${string}`
      ? never
      : Name
    : never
  : never;

/**
 * The controller whose folder holds a page or template. Any controller, if it is in no controller's folder.
 */
export type ControllerAt<Path> = Path extends ViewPath
  ? ControllerOfView<Path>
  : [WithTemplate<Path>] extends [never]
    ? ControllerName
    : WithTemplate<Path>;

/** How a controller names a file in app/views: `x` from its own folder, `/x` from the top. */
export type TemplateName<Name, Path = keyof Views | keyof Templates> =
  | Relative<Path, FolderOf<Name>>
  | `/${Path & string}`;

/** The path under app/views that a {@link TemplateName} stands for. */
export type PathOf<Name, Template> = Template extends `/${infer Path}`
  ? Path
  : `${FolderOf<Name>}/${Template & string}`;

type WithoutUnderscore<Path> = Path extends `${infer Folder}/_${infer File}`
  ? `${Folder}/${File}`
  : Path extends `_${infer File}`
    ? File
    : never;

/** How a controller names a partial: as any template, but without the underscore that starts its file's name. */
export type PartialName<Name> = TemplateName<Name, WithoutUnderscore<keyof Templates>>;

type PartialPath<Path, File = keyof Templates> = File extends unknown
  ? [Path] extends [WithoutUnderscore<File>]
    ? File
    : never
  : never;

/** The props of the partial that a {@link PartialName} stands for. */
export type PartialProps<Name, Partial> = PropsAt<PartialPath<PathOf<Name, Partial>>>;
