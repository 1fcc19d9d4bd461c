import { foldName } from "../support/names.ts";
import { unreachableAction } from "./errors.ts";
import { undisguised } from "./obfuscation.ts";
import { isTarget, type Route, type Values } from "./route.ts";
import type { Router } from "./router.ts";
import { nameInUrl } from "./target-names.ts";

/** How to link to one action, with or without a key. */
export interface ActionPath {
  /** Undefined when other routes have taken every path, which leaves `?controller=…`. */
  readonly route: Route | undefined;
  /** The `controller` and `action` as the route's variables. */
  readonly inPath: Readonly<Values>;
  /** The `controller` and `action` as query fields. */
  readonly inQuery: Readonly<Values>;
}

// The current controller and action come from the visitor, so there is no end to the possible names.
const MOST_REMEMBERED = 10_000;
const SAMPLE_KEY = "1";

/**
 * Chooses, once per action, the route for links that name none. That is the default route, unless its path
 * leads elsewhere: beside `resources("boats")`, `/boats/index` would show the boat called "index".
 */
export class ActionPaths {
  readonly #router: Router;
  readonly #chosen = new Map<string, ActionPath>();

  constructor(router: Router) {
    this.#router = router;
  }

  find(controller: string, action: string | undefined, hasKey: boolean): ActionPath {
    const id = `${controller}#${action ?? ""}#${hasKey}`;
    let path = this.#chosen.get(id);
    if (path === undefined) {
      if (this.#chosen.size >= MOST_REMEMBERED) this.#chosen.clear();
      this.#chosen.set(id, (path = this.#choose(controller, action, hasKey)));
    }
    return path;
  }

  #choose(controller: string, namedAction: string | undefined, hasKey: boolean): ActionPath {
    const action = namedAction ?? "index";
    const inQuery: Values = { controller: nameInUrl(controller) };
    if (namedAction !== undefined) inQuery.action = nameInUrl(action);
    if (Object.values(inQuery).includes("")) throw unreachableAction(controller, action);

    const rank = (route: Route): number => {
      if (!route.isDefault) return 2;
      if (controller.slice(route.folder.length).includes("/")) return 3;
      return route.variables.includes("action") === (namedAction !== undefined) ? 0 : 1;
    };
    const candidates = this.#router
      .routesTo(controller, action)
      .filter(({ variables }) => variables.filter((name) => !isTarget(name)).join() === (hasKey ? "key" : ""))
      .sort((a, b) => rank(a) - rank(b));
    if (candidates.length === 0) throw unreachableAction(controller, action);

    for (const route of candidates) {
      const inPath = {
        controller: nameInUrl(controller.slice(route.folder.length)),
        action: nameInUrl(action),
      };
      if (this.#leadsTo(controller, action, route, inPath)) return { route, inPath, inQuery };
    }
    return { route: undefined, inPath: {}, inQuery };
  }

  #leadsTo(controller: string, action: string, route: Route, inPath: Values): boolean {
    if (!route.allows("key", SAMPLE_KEY)) return true;
    const path = route.write({ ...inPath, key: SAMPLE_KEY }, undisguised);
    return (route.methods ?? ["POST"]).every((method) => {
      const match = this.#router.match(method, path);
      return (
        match !== undefined &&
        foldName(match.controller) === foldName(controller) &&
        foldName(match.action) === foldName(action) &&
        Object.keys(match.variables).join() === (route.variables.includes("key") ? "key" : "")
      );
    });
  }
}
