import { groupBy } from "../support/utilities/lists.ts";
import { foldName } from "../support/text/names.ts";
import { ActionPaths } from "./action-paths.ts";
import { unknownRoute } from "./errors.ts";
import { routes, type RouteDefinition } from "./mapper.ts";
import { withModelAliases } from "./model-aliases.ts";
import { noObfuscation, type Obfuscator } from "./obfuscation.ts";
import { RouteTree } from "./route-tree.ts";
import { Route, type RouteMatch } from "./route.ts";
import { segmentsOf } from "./url-text.ts";

/** The routes of an application that has no routes file. */
const stockRoutes = (): RouteDefinition =>
  routes(({ addRoute }) => addRoute({ name: "home", pattern: "", controller: "wheels", action: "wheels" }));

const targetKey = (controller: string, action: string): string => foldName(`${controller}#${action}`);

/** An application's routes, compiled and indexed by path, by name and by action. */
export class Router {
  /** Every route, in the order in which they are tried. */
  readonly routes: readonly Route[];
  /** The named routes. Several may share a name. */
  readonly named: ReadonlyMap<string, readonly Route[]>;
  /** How to link to an action without naming a route. */
  readonly actionPaths: ActionPaths = new ActionPaths(this);
  readonly #tree: RouteTree;
  readonly #byTarget: ReadonlyMap<string, readonly Route[]>;
  readonly #withVariableTarget: readonly Route[];

  constructor({ declarations }: RouteDefinition = stockRoutes(), models: readonly string[] = []) {
    this.routes = declarations.map((each, order) => new Route(each, () => this.routes.slice(0, order)));
    this.named = withModelAliases(
      groupBy(this.routes, ({ name }) => name),
      models,
    );
    this.#tree = new RouteTree(this.routes);
    this.#byTarget = groupBy(this.routes, ({ controller, action }) =>
      controller && action ? targetKey(controller, action) : undefined,
    );
    this.#withVariableTarget = this.routes.filter(({ controller, action }) => !controller || !action);
  }

  /**
   * Finds the first matching route. `path` is percent-encoded, and has no prefix or query. A path that
   * matches a route for other HTTP methods does not fall through to the default routes.
   */
  match(method: string, path: string, obfuscator: Obfuscator = noObfuscation): RouteMatch | undefined {
    const segments = segmentsOf(path);
    let isClaimed = false;
    for (const route of this.#tree.candidates(segments)) {
      if (isClaimed && route.isDefault) continue;
      const values = route.read(segments, obfuscator);
      const match = values && route.matchFor(values);
      if (match === undefined) continue;
      if (route.accepts(method)) return this.permits(method, match) ? match : undefined;
      isClaimed = true;
    }
    return undefined;
  }

  /** False for a GET that would use a default route to reach an action declared for other methods only. */
  permits(method: string, { isDefault, controller, action }: RouteMatch): boolean {
    if (!isDefault || (method !== "GET" && method !== "HEAD")) return true;
    return this.#byTarget.get(targetKey(controller, action))?.some((route) => route.accepts(method)) ?? true;
  }

  /** The routes of this name. Throws when there are none. */
  routesNamed(name: string): readonly Route[] {
    const found = this.named.get(name);
    if (found === undefined) throw unknownRoute(name, this.named.keys());
    return found;
  }

  /** The routes that can lead to an action: those written for it, then those that take it from the URL. */
  routesTo(controller: string, action: string): Route[] {
    const [foldedController, foldedAction] = [foldName(controller), foldName(action)];
    const general = this.#withVariableTarget.filter(
      (route) =>
        (route.action === undefined || foldName(route.action) === foldedAction) &&
        (route.controller === undefined
          ? foldedController.startsWith(foldName(route.folder))
          : foldName(route.controller) === foldedController),
    );
    return [...(this.#byTarget.get(targetKey(controller, action)) ?? []), ...general];
  }
}
