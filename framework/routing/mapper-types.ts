import type { OneOrMany } from "../support/utilities/lists.ts";
import type { ActionName, ControllerName } from "./registry.ts";

/**
 * The names of the controllers in a folder (`""`, `"admin/"`), relative to it. `wheels` is the welcome page.
 */
type ControllerIn<Folder extends string, Name = ControllerName> = WithoutFolder<Name | "wheels", Folder>;

type WithoutFolder<Name, Folder extends string> = Name extends `${Folder}${infer Rest}` ? Rest : never;

type ActionOf<Name> = Name extends "wheels" ? "wheels" : ActionName<Name>;

type Endpoint<Folder extends string, Name extends string = ControllerIn<Folder>> = Name extends unknown
  ? `${Name}#${ActionOf<`${Folder}${Name}`>}`
  : never;

/** Regular expressions that variables must match as a whole: `{ year: /\d{4}/ }`. */
export type Constraints = Readonly<Record<string, RegExp>>;

/** A route's name, and the controller and action that handle it. */
export interface TargetOptions<Folder extends string, Name extends string> {
  /** The route's name, for `LinkTo`, `redirectTo` and `URLFor`. Several routes may share one. */
  readonly name?: string;
  /** The controller and action in one: `"users#show"`. */
  readonly to?: Endpoint<Folder>;
  /** The controller, unless the pattern has `[controller]` or the route is inside a resource. */
  readonly controller?: Name;
  /** The action, unless the pattern has `[action]`. */
  readonly action?: NoInfer<[Name] extends [never] ? string : ActionOf<`${Folder}${Name}`>>;
}

/** The options of one route. */
export interface RouteOptions<Folder extends string, Name extends string> extends TargetOptions<
  Folder,
  Name
> {
  /** Text and `[variables]` between slashes; it may end in `*[rest]` or `.[format]`. Default: the name. */
  readonly pattern?: string;
  /** Regular expressions that variables must match as a whole: `{ year: /\d{4}/ }`. */
  readonly constraints?: Constraints;
}

/** The actions of a resource. */
export type ResourceAction = "index" | "create" | "new" | "edit" | "show" | "update" | "delete";

/** Options that override a resource's conventional routes. */
export interface ResourceOptions<Controller extends string = string> {
  /** The only actions to route. */
  readonly only?: OneOrMany<ResourceAction>;
  /** The actions not to route. */
  readonly except?: OneOrMany<ResourceAction>;
  /** The controller. Default: the resource's name in the plural. */
  readonly controller?: Controller;
  /** The singular used in route names and nested keys, as in `editLeave` and `leaveKey`. */
  readonly singular?: string;
  /** The resource's segment of the URL. Default: its name, hyphenated. */
  readonly path?: string;
  /** Omits the parent's path from URLs that have a key, for this resource and those nested in it. */
  readonly shallow?: boolean;
  /** Regular expressions that variables must match as a whole: `{ key: /\d+/ }`. */
  readonly constraints?: Constraints;
}

/** The options of `wildcard`. */
export interface WildcardOptions {
  /** The HTTP methods to accept. Default: only `get`. */
  readonly methods?: readonly ("get" | "post" | "put" | "patch" | "delete")[];
}

/** Declares one route. A string is used as its name, its pattern and, inside a resource, its action. */
type DeclareRoute<Folder extends string> = <Name extends ControllerIn<Folder> = never>(
  route: RouteOptions<Folder, Name> | string,
) => void;

interface DeclareResource<Folder extends string> {
  (name: string, nested?: (mapper: ResourceMapper<Folder>) => void): void;
  (
    name: string,
    options: ResourceOptions<ControllerIn<Folder>>,
    nested?: (mapper: ResourceMapper<Folder>) => void,
  ): void;
}

type DeclareFolder<Folder extends string> = <Name extends string>(
  name: Name,
  draw: (mapper: Mapper<`${Folder}${Name}/`>) => void,
) => void;

/** The functions that declare routes. Routes are matched in the order they are declared. */
export interface Mapper<Folder extends string = ""> {
  /** A route for any method. Segments after the end of its pattern are ignored. */
  readonly addRoute: DeclareRoute<Folder>;
  /** A route for GET and HEAD. */
  readonly get: DeclareRoute<Folder>;
  /** A route for POST. */
  readonly post: DeclareRoute<Folder>;
  /** A route for PUT. */
  readonly put: DeclareRoute<Folder>;
  /** A route for PATCH. */
  readonly patch: DeclareRoute<Folder>;
  /** A route for DELETE. Destructure it under another name: `{ delete: del }`. */
  readonly delete: DeclareRoute<Folder>;
  /** The GET route for the empty path of the application or namespace. Its name is `root` by default. */
  readonly root: <Name extends ControllerIn<Folder> = never>(target: TargetOptions<Folder, Name>) => void;
  /** The routes to list, show, create, update and delete the records of a kind: `resources("boats")`. */
  readonly resources: DeclareResource<Folder>;
  /** Like `resources`, for a singular resource: it has no key and no `index` action. */
  readonly resource: DeclareResource<Folder>;
  /** Groups routes under a URL prefix, a controller folder and a route name prefix. */
  readonly namespace: DeclareFolder<Folder>;
  /** Like `namespace`, without the URL prefix. Destructure it under another name: `{ package: folder }`. */
  readonly package: DeclareFolder<Folder>;
  /** Routes `[controller]/[action]/[key]` and its shorter forms to this namespace's controllers. */
  readonly wildcard: (options?: WildcardOptions) => void;
}

/** The mapper inside a resource. Its routes are nested under one record: `/boats/[boatKey]/…`. */
export interface ResourceMapper<Folder extends string = ""> extends Mapper<Folder> {
  /** More actions on one record: `post("launch")` gives `/boats/[key]/launch`, named `launchBoat`. */
  readonly member: (draw: (mapper: Mapper<Folder>) => void) => void;
  /** More actions on all the records: `get("search")` gives `/boats/search`, named `searchBoats`. */
  readonly collection: (draw: (mapper: Mapper<Folder>) => void) => void;
}
