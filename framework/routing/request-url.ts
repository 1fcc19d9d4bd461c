import { isList } from "../support/utilities/lists.ts";
import { isRequestData, newRequestData, setMember } from "../support/request-data.ts";
import { obfuscatorFor, type Obfuscator } from "./obfuscation.ts";
import { isTarget, type Route, type RouteMatch, type Values } from "./route.ts";
import type { Router } from "./router.ts";
import type { RoutingSettings } from "./settings.ts";
import { actionFromUrl, controllerFromUrl, nameInUrl } from "./target-names.ts";
import { SCRIPT_NAME } from "./url-text.ts";

type Query = Readonly<Record<string, unknown>>;

/** The methods that an `Allow` header can list. */
const HTTP_METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"] as const;

/** A request's URL in any of the three `URLRewriting` forms, parsed once and ready to match. */
export class RequestUrl {
  /** The query, with obfuscated values turned back into numbers. */
  readonly query: Query;
  readonly #path: string;
  readonly #obfuscator: Obfuscator;

  /** `url` is what follows the application's prefix, still encoded. `query` is its parsed query. */
  constructor(url: string, query: Query, settings: RoutingSettings) {
    this.#obfuscator = obfuscatorFor(settings);
    this.#path = pathOf(url);
    const fields = SCRIPT_WITH_QUERY.test(url) ? withLowerCaseTarget(query) : query;
    this.query = settings.obfuscateUrls ? revealFields(fields, this.#obfuscator) : fields;
  }

  /** Matches the URL for this HTTP method. Throws a 400 error if its path is malformed. */
  match(router: Router, method: string): RouteMatch | undefined {
    const { controller } = this.query;
    return typeof controller === "string" && controller !== "" && /^\/*$/.test(this.#path)
      ? matchQuery(router, method, controllerFromUrl(controller), this.query)
      : router.match(method, this.#path, this.#obfuscator);
  }

  /** The HTTP methods for which the URL matches a route. If there are any, a failed match is a 405. */
  allowedMethods(router: Router): string[] {
    return HTTP_METHODS.filter((method) => this.match(router, method) !== undefined);
  }
}

const SCRIPT = `^/*${SCRIPT_NAME.replace(".", "\\.")}`;
const LEADING_SCRIPT = new RegExp(`${SCRIPT}(?=/|$)`, "i");
const SCRIPT_WITH_QUERY = new RegExp(`${SCRIPT}/*\\?`, "i");

/**
 * ColdFusion ignores the case of param names, so ported applications have links such as
 * `index.cfm?Controller=…`.
 */
function withLowerCaseTarget(query: Query): Query {
  if ("controller" in query) return query;
  const renamed = newRequestData();
  for (const [name, value] of Object.entries(query))
    setMember(renamed, /^(?:controller|action|key)$/i.test(name) ? name.toLowerCase() : name, value);
  return "controller" in renamed ? renamed : query;
}

function pathOf(url: string): string {
  const end = url.indexOf("?");
  return (end < 0 ? url : url.slice(0, end)).replace(LEADING_SCRIPT, "");
}

/**
 * Matches `?controller=…&action=…` to the equivalent route, so that the query form can reach only what a path
 * can. Declared routes are tried before default ones, those with the most variables first.
 */
function matchQuery(
  router: Router,
  method: string,
  controller: string,
  query: Query,
): RouteMatch | undefined {
  const action = typeof query.action === "string" && query.action ? actionFromUrl(query.action) : "index";
  const candidates = router
    .routesTo(controller, action)
    .sort((a, b) => Number(a.isDefault) - Number(b.isDefault) || b.variables.length - a.variables.length);

  const sameName = candidates.flatMap((route) => routesSharingName(route, router));
  const declared = candidates.filter((route) => !route.isDefault);
  for (const route of new Set([...declared, ...sameName, ...candidates])) {
    if (!route.accepts(method)) continue;
    const target = {
      controller: nameInUrl(controller.slice(route.folder.length)),
      action: nameInUrl(action),
    };
    const values = valuesFor(route, { ...query, ...target });
    const match = values && route.matchFor(values);
    if (match !== undefined) return router.permits(method, match) ? match : undefined;
  }
  return undefined;
}

/**
 * The routes that share this one's name and pattern, if it is the first of them. `boat` covers `show`,
 * `update` and `delete`, but its query form names only the first action.
 */
function routesSharingName(route: Route, router: Router): readonly Route[] {
  if (route.name === undefined) return [];
  const sameName = router.routesNamed(route.name).filter(({ pattern }) => pattern === route.pattern);
  return sameName[0] === route ? sameName : [];
}

function valuesFor(route: Route, fields: Query): Values | undefined {
  const values: Values = {};
  for (const name of route.variables) {
    const value = fields[name];
    if (typeof value !== "string" || !route.allows(name, value)) return undefined;
    values[name] = value;
  }
  const { format } = fields;
  if (route.hasFormat && typeof format === "string" && route.allows("format", format)) values.format = format;
  return values;
}

function revealFields(fields: Query, obfuscator: Obfuscator, isTop = true): Query {
  const revealed = newRequestData();
  for (const [name, value] of Object.entries(fields)) {
    setMember(revealed, name, isTop && isTarget(name) ? value : revealValue(value, obfuscator));
  }
  return revealed;
}

function revealValue(value: unknown, obfuscator: Obfuscator): unknown {
  if (typeof value === "string") return obfuscator.deobfuscate(value);
  if (isList(value)) return value.map((item) => revealValue(item, obfuscator));
  return isRequestData(value) ? revealFields(value, obfuscator, false) : value;
}
