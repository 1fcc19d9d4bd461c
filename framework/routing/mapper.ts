import { hyphenate } from "../support/text/names.ts";
import { invalidRoute } from "./errors.ts";
import { extendPrefix, joinName, joinPath, type Scope } from "./mapper-scope.ts";
import type { Constraints, Mapper, ResourceOptions, WildcardOptions } from "./mapper-types.ts";
import { FORMAT_SUFFIX } from "./pattern.ts";
import { planResource } from "./resources.ts";
import type { RouteDeclaration } from "./route.ts";
import { actionFromUrl } from "./target-names.ts";

/** What `app/config/routes.ts` exports. */
export interface RouteDefinition {
  readonly declarations: readonly RouteDeclaration[];
}

/** Options for all of an application's routes. */
export interface RoutesOptions {
  /** Adds `[controller]/[action]/[key]` and its shorter forms after the declared routes. Default true. */
  readonly defaultRoutes?: boolean;
}

/**
 * Declares the application's routes. The first that matches a request wins.
 *
 * @example
 * export default routes(({ root, get, resources }) => {
 *   root({ to: "pages#home" });
 *   get({ name: "archive", pattern: "archive/[year]", to: "posts#index" });
 *   resources("posts");
 * });
 */
export function routes(draw: (mapper: Mapper) => void, options: RoutesOptions = {}): RouteDefinition {
  const prefix = { path: "", name: "" };
  const scope = {
    declarations: [],
    prefix,
    shallowPrefix: prefix,
    folder: "",
    constraints: {},
    shallow: false,
  };
  // Cast, because `Mapper` accepts only the application's controller and action names,
  // which exist only as types.
  draw(mapperFor(scope) as Mapper);
  if (options.defaultRoutes ?? true) declareWildcard(scope, undefined);
  return { declarations: scope.declarations };
}

type RouteOptions = Partial<Record<"name" | "pattern" | "to" | "controller" | "action", string>> & {
  readonly constraints?: Constraints;
};
type Draw = (mapper: object) => void;

function mapperFor(scope: Scope): Record<keyof Mapper, unknown> {
  const verb = (methods?: readonly string[]) => (route: RouteOptions | string) =>
    declareRoute(scope, methods, typeof route === "string" ? { name: route } : route);
  const resource =
    (hasKey: boolean) =>
    (name: string, options: ResourceOptions | Draw = {}, draw?: Draw) =>
      typeof options === "function"
        ? declareResource(scope, name, {}, hasKey, options)
        : declareResource(scope, name, options, hasKey, draw);

  return {
    addRoute: verb(),
    get: verb(["GET"]),
    post: verb(["POST"]),
    put: verb(["PUT"]),
    patch: verb(["PATCH"]),
    delete: verb(["DELETE"]),
    root: (target: RouteOptions) => declareRoute(scope, ["GET"], { name: "root", ...target, pattern: "" }),
    resources: resource(true),
    resource: resource(false),
    namespace: (name: string, draw: Draw) => draw(mapperFor(inFolder(scope, name, hyphenate(name)))),
    package: (name: string, draw: Draw) => draw(mapperFor(inFolder(scope, name, ""))),
    wildcard: ({ methods = ["get"] }: WildcardOptions = {}) =>
      declareWildcard(
        scope,
        methods.map((method) => method.toUpperCase()),
      ),
  };
}

function declareRoute(scope: Scope, methods: readonly string[] | undefined, options: RouteOptions): void {
  const { prefix, folder, extendsResource } = scope;
  const name = options.name && actionFromUrl(options.name);
  const ownPattern = options.pattern ?? (name && hyphenate(name));
  if (ownPattern === undefined) {
    throw invalidRoute(options.to ?? "", "has no pattern", "Give it a `pattern` or a `name`.");
  }
  const pattern = joinPath(prefix.path, ownPattern);
  const [controller = scope.controller, action = scope.controller && name] = options.to?.split("#") ?? [
    options.controller,
    options.action,
  ];

  scope.declarations.push({
    name: name && (extendsResource ? joinName(name, prefix.name) : joinName(prefix.name, name)),
    methods,
    pattern: extendsResource && !pattern.includes("[format]") ? pattern + FORMAT_SUFFIX : pattern,
    controller: controller && folder + controller,
    action,
    folder,
    constraints: { ...scope.constraints, ...options.constraints },
    ignoresSurplus: methods === undefined,
  });
}

function declareResource(scope: Scope, name: string, options: ResourceOptions, hasKey: boolean, draw?: Draw) {
  const { declarations, member, collection, nested } = planResource(scope, name, options, hasKey);
  // Declare the block's routes first, or `/boats/[key]` would match `/boats/search`.
  draw?.({
    ...mapperFor(nested),
    member: (drawMember: Draw) => drawMember(mapperFor(member)),
    collection: (drawCollection: Draw) => drawCollection(mapperFor(collection)),
  });
  scope.declarations.push(...declarations);
}

function declareWildcard({ declarations, prefix, folder }: Scope, methods: readonly string[] | undefined) {
  for (const shape of ["[controller]/[action]/[key]", "[controller]/[action]", "[controller]"]) {
    const pattern = joinPath(prefix.path, shape);
    declarations.push({ methods, pattern, action: "index", folder, ignoresSurplus: true, isDefault: true });
  }
}

function inFolder(scope: Scope, name: string, path: string): Scope {
  return {
    ...scope,
    prefix: extendPrefix(scope.prefix, path, name),
    shallowPrefix: extendPrefix(scope.shallowPrefix, path, name),
    folder: `${scope.folder}${name}/`,
    controller: undefined,
  };
}
