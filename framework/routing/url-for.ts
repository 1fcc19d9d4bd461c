import type { ActionPath } from "./action-paths.ts";
import { baseUrlMissing, constraintBroken, missingVariable, originWithOnlyPath } from "./errors.ts";
import { obfuscatorFor, type Obfuscator } from "./obfuscation.ts";
import { type Around, isTarget, type Route, type Values } from "./route.ts";
import type { Router } from "./router.ts";
import type { RoutingSettings } from "./settings.ts";
import { checkTarget } from "./target-checks.ts";
import { nameInUrl } from "./target-names.ts";
import type { AnyUrlOptions } from "./url-options.ts";
import { encodeText, SCRIPT_NAME } from "./url-text.ts";
import { queryFields, textOf } from "./url-values.ts";

/** The first part of an absolute URL. */
export interface Origin {
  /** `http` or `https`. */
  readonly protocol: string;
  /** Without the port. Omitted when the only source is the request's Host header and that is not trusted. */
  readonly host?: string;
  readonly port?: number | undefined;
}

/** What a URL is relative to. */
export interface UrlContext {
  readonly router: Router;
  readonly settings: RoutingSettings;
  /** Where the application is mounted: `""` or `/shop`, with no slash at the end. */
  readonly prefix: string;
  /** The current controller. */
  readonly controller: string;
  /** The current action. */
  readonly action: string;
  /** The variables of the current route. */
  readonly variables?: Readonly<Values> | undefined;
  /** The current page's path, if it has no route. Used for URLs that give no route, controller or action. */
  readonly ownPath?: string;
  /** The request's origin. Called only for absolute URLs. */
  origin(): Origin;
}

/** A URL's target, both as a path and as query fields. */
interface Destination {
  /** Undefined when only the query form (`?controller=…`) can reach the target. */
  readonly path: string | undefined;
  /** Values that cannot go in the path, and so go in the query string. */
  readonly afterPath?: Values;
  /** The fields of the query form. */
  fields(): Values;
}

/** The URL of an action or a named route. Matching it gives back the same action and values. */
export function urlFor(options: AnyUrlOptions, context: UrlContext): string {
  checkTarget(options.action, "action");
  checkTarget(options.controller, "controller");
  checkTarget(options.route, "route");
  let url = staysOnOwnPath(options, context) ? ownUrl(options, context) : routedUrl(options, context);
  if (options.anchor) url += `#${encodeText(options.anchor).replaceAll("%2F", "/")}`;

  if (options.onlyPath === false) return originOf(options, context.origin()) + url;
  if (options.host || options.protocol) throw originWithOnlyPath();
  return url;
}

function routedUrl(options: AnyUrlOptions, context: UrlContext): string {
  const { settings, prefix, router } = context;
  const obfuscator = obfuscatorFor(settings);
  const destination =
    options.route === undefined
      ? toAction(options, context, obfuscator)
      : toRoute(router.routesNamed(options.route), options, obfuscator);
  const path = settings.URLRewriting === "Off" ? undefined : destination.path;

  const script = settings.URLRewriting === "On" ? "" : `/${SCRIPT_NAME}`;
  const url = prefix + script + (path ?? "") || "/";
  if (path !== undefined && !options.params && !destination.afterPath) return url;

  const fields = destination.fields();
  // Drop params named like the route's own values, which they would conflict with.
  const params = queryFields(options.params ?? "").filter(
    ([name]) => !isTarget(name) && !Object.hasOwn(fields, name),
  );
  const own = path === undefined ? fields : (destination.afterPath ?? {});
  return url + query([...Object.entries(own), ...params], obfuscator);
}

function staysOnOwnPath({ route, controller, action }: AnyUrlOptions, { ownPath }: UrlContext): boolean {
  return ownPath !== undefined && !route && !controller && !action;
}

function ownUrl({ key, params = "" }: AnyUrlOptions, { prefix, ownPath, settings }: UrlContext): string {
  return prefix + ownPath + query([...queryFields({ key }), ...queryFields(params)], obfuscatorFor(settings));
}

/** The text that {@link urlFor} puts before and after an integer key, if it is the same for every key. */
export function urlAroundNumber(controller: string, action: string, context: UrlContext): Around | undefined {
  const { settings, prefix, router } = context;
  if (settings.obfuscateUrls || settings.URLRewriting !== "On") return undefined;
  const path = router.actionPaths.find(controller, action, true);
  const around = insideParent(path, context) ? undefined : path.aroundNumber;
  return around && { before: prefix + around.before, after: around.after };
}

/**
 * The HTTP methods that an action's URL accepts. Undefined if it accepts any, and for a named route, since
 * routes with different methods can share a name.
 */
export function methodsFor(options: AnyUrlOptions, context: UrlContext): readonly string[] | undefined {
  if (options.route !== undefined || staysOnOwnPath(options, context)) return undefined;
  const path = pathTo(options, textOf(options.key, "key") !== undefined, context);
  return ((!options.controller && insideParent(path, context)) || path).methods;
}

function pathTo({ controller, action }: AnyUrlOptions, hasKey: boolean, context: UrlContext): ActionPath {
  return context.router.actionPaths.find(
    controller || context.controller,
    action || (controller && !hasKey ? undefined : context.action),
    hasKey,
  );
}

/** The action's nested route whose parent keys are all in the current URL, if there is one. */
function insideParent({ nested }: ActionPath, { variables }: UrlContext): Route | undefined {
  if (nested.length === 0 || variables === undefined) return undefined;
  return nested.find((route) =>
    route.variables.every((name) => {
      const value = variables[name];
      return name === "key" || (value !== undefined && route.allows(name, value));
    }),
  );
}

function toAction(options: AnyUrlOptions, context: UrlContext, obfuscator: Obfuscator): Destination {
  const key = textOf(options.key, "key");
  const path = pathTo(options, key !== undefined, context);
  const nested = options.controller ? undefined : insideParent(path, context);
  if (nested && (key === undefined || nested.allows("key", key))) {
    const values: Values = { ...context.variables, key: key ?? "" };
    return toRoute(
      [nested],
      Object.fromEntries(nested.variables.map((name) => [name, values[name]])),
      obfuscator,
    );
  }
  const { inQuery } = path;
  return {
    path: path.write(key, obfuscator),
    fields: () => (key === undefined ? inQuery : { ...inQuery, key }),
  };
}

function toRoute(routes: readonly Route[], options: AnyUrlOptions, obfuscator: Obfuscator): Destination {
  const given = (name: string) =>
    Object.hasOwn(options, name) ? textOf(Reflect.get(options, name), name) : undefined;
  // Pick the first pattern whose variables are all given, or else the last pattern. If routes share that
  // pattern, pick the first.
  const route = routes.reduce((chosen, next) =>
    chosen.pattern === next.pattern || chosen.variables.every(given) ? chosen : next,
  );

  const values: Values = {};
  for (const name of route.hasFormat && given("format") ? [...route.variables, "format"] : route.variables) {
    const text = given(name);
    const value = text && isTarget(name) ? targetInUrl(name, text, route) : text;
    if (value === undefined || (value === "" && isTarget(name))) throw missingVariable(route.pattern, name);
    if (!route.allows(name, value)) throw constraintBroken(route.pattern, name);
    values[name] = value;
  }
  const fields = (): Values => {
    const { controller = "", action = "", ...variables } = values;
    const target = {
      controller: route.controller ?? route.folder + controller,
      action: route.action ?? action,
    };
    return { controller: nameInUrl(target.controller), action: nameInUrl(target.action), ...variables };
  };
  if (route.carriesFormat(values)) return { path: route.write(values, obfuscator), fields };
  const { format = "", ...inPath } = values;
  return { path: route.write(inPath, obfuscator), afterPath: { format }, fields };
}

function targetInUrl(variable: string, name: string, { folder }: Route): string {
  return nameInUrl(variable === "controller" && name.startsWith(folder) ? name.slice(folder.length) : name);
}

function query(fields: readonly [string, string][], { obfuscate }: Obfuscator): string {
  let text = "";
  for (const [name, value] of fields) {
    const encodedName = encodeText(name).replaceAll("%5B", "[").replaceAll("%5D", "]");
    text += `${text ? "&" : "?"}${encodedName}=${encodeText(isTarget(name) ? value : obfuscate(value))}`;
  }
  return text;
}

/** What goes before the path of an absolute URL. */
export function originOf(options: AnyUrlOptions, request: Origin): string {
  const host = options.host || request.host;
  if (host === undefined) throw baseUrlMissing();
  const hostHasPort = /:\d+$/.test(host);
  const requestPort = request.port === 80 || request.port === 443 ? undefined : request.port;
  const port = hostHasPort ? undefined : options.port || requestPort;
  return `${options.protocol || request.protocol}://${host}${port ? `:${port}` : ""}`;
}
