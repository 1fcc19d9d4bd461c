import type { Param } from "../support/request-data.ts";
import type { ActionName, Routes } from "./registry.ts";
import type { Router } from "./router.ts";

/** A key or route variable. A model stands for its primary key, and a list is joined with commas. */
export type UrlValue = string | number | bigint | { key(): unknown } | readonly UrlValue[];

/** A value in a query. Objects become `a[b]=…` and lists `a[]=…`; null and undefined are left out. */
export type QueryValue = UrlValue | Param | boolean | Date | undefined | readonly QueryValue[] | QueryParams;

/** The fields of a query. */
export interface QueryParams {
  readonly [name: string]: QueryValue;
}

/** The options of a URL that do not depend on the application's names. */
export interface CommonUrlOptions {
  /** The record's key, or the model itself. */
  readonly key?: UrlValue | null | undefined;
  /** The query: an object, or text such as `a=1&b=2`. Either way its values are encoded for you. */
  readonly params?: QueryParams | string | undefined;
  /** What follows `#`. */
  readonly anchor?: string | undefined;
  /** False makes the URL absolute. Default true. */
  readonly onlyPath?: boolean | undefined;
  /** The host of an absolute URL. Default: the request's. */
  readonly host?: string | undefined;
  /** The protocol of an absolute URL. Default: the request's. */
  readonly protocol?: string | undefined;
  /** The port of an absolute URL. Default: the request's. */
  readonly port?: number | undefined;
}

interface NamedUrlOptions<Name, Route, Action> extends CommonUrlOptions {
  /** A named route. Each of its variables is an option too. */
  readonly route?: Route | undefined;
  /** The controller. Default: the current one. */
  readonly controller?: Name | undefined;
  /** The action. Default: the current one, or `index` when only a controller is given. */
  readonly action?: Action | undefined;
}

type RouteVariables<Route, Filled> = Route extends keyof Routes
  ? Routes[Route] extends { required: infer Required extends string; optional: infer Optional extends string }
    ? { readonly [Name in Exclude<Required, Filled>]: UrlValue } & {
        readonly [Name in Optional]?: UrlValue | undefined;
      }
    : unknown
  : unknown;

/**
 * The target of a link, form or redirect, checked against the application's controllers and routes. A
 * function that takes it declares
 * `<Name extends ControllerName = Current, Route extends RouteName | undefined = undefined>`. `Filled` names
 * a route variable that the caller may omit.
 */
export type UrlOptions<Name, Route, Filled = never> = NamedUrlOptions<
  Name,
  Route,
  NoInfer<ActionName<Name>>
> &
  NoInfer<RouteVariables<Route, Filled>>;

/** {@link UrlOptions} once the compiler has checked the names. Route variables are further properties. */
export type AnyUrlOptions = NamedUrlOptions<string, string | undefined, string>;

const URL_OPTIONS = new Set<string>([
  "route",
  "controller",
  "action",
  "key",
  "params",
  "anchor",
  "onlyPath",
  "host",
  "protocol",
  "port",
] satisfies (keyof AnyUrlOptions)[]);

export function isUrlOption(name: string): boolean {
  return URL_OPTIONS.has(name);
}

/** Drops `undefined` options, since a plugin's `URLFor` may spread them over its own defaults. */
export function givenOptions(options: AnyUrlOptions): AnyUrlOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/**
 * Splits a helper's props into URL options (including route variables) and the rest.
 * Names in `own` are dropped.
 */
export function splitUrlOptions(
  props: AnyUrlOptions,
  router: Router,
  own?: ReadonlySet<string>,
): [url: AnyUrlOptions, rest: Record<string, unknown>] {
  // Every options object gets the same shape, so that V8 can optimise the code that reads it.
  const { route, controller, action, key, params, anchor, onlyPath, host, protocol, port } = props;
  const url = { route, controller, action, key, params, anchor, onlyPath, host, protocol, port };
  const routes = typeof route === "string" ? router.routesNamed(route) : undefined;
  const rest: Record<string, unknown> = {};
  for (const name in props) {
    if (isUrlOption(name) || own?.has(name)) continue;
    const value: unknown = props[name as keyof AnyUrlOptions];
    if (routes && isVariable(name, routes)) Reflect.set(url, name, value);
    else rest[name] = value;
  }
  return [url, rest];
}

function isVariable(name: string, routes: Router["routes"]): boolean {
  return routes.some(
    ({ variables, hasFormat }) => variables.includes(name) || (hasFormat && name === "format"),
  );
}
