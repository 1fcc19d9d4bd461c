import { foldName } from "../support/text/names.ts";
import { unreachableAction } from "./errors.ts";
import { type Obfuscator, noObfuscation } from "./obfuscation.ts";
import { type Around, isTarget, type Route, type Values } from "./route.ts";
import type { Router } from "./router.ts";
import { nameInUrl } from "./target-names.ts";

/** How to link to one action, with or without a key. */
export interface ActionPath {
  /** Undefined when other routes have taken every path, or the key fits none. That leaves `?controller=…`. */
  write(key: string | undefined, obfuscator: Obfuscator): string | undefined;
  /** The `controller` and `action` as query fields. */
  readonly inQuery: Readonly<Values>;
  /** The path on each side of a key that is a whole number, if that is all there is to writing it. */
  readonly aroundNumber?: Around | undefined;
  /** The methods that the path answers. Undefined for any. */
  readonly methods?: readonly string[] | undefined;
  /** The action's routes inside other resources, which need their parents' keys. The deepest is first. */
  readonly nested: readonly Route[];
}

// The current controller and action come from the visitor, so there is no end to the possible names.
const MOST_REMEMBERED = 10_000;
const SAMPLE_KEY = "1";

/** Whether a variable is named as `resources` names the key of a parent: `boatKey`. */
const isParentKey = (variable: string): boolean => variable.endsWith("Key");

/**
 * Chooses, once per action, the route for links that name none. That is the default route, unless its path
 * leads elsewhere: beside `resources("boats")`, `/boats/index` would show the boat called "index".
 */
export class ActionPaths {
  readonly #router: Router;
  /** By controller, then by action: the path without a key, and the one with. */
  readonly #chosen = new Map<string, Map<string | undefined, ActionPath[]>>();
  #count = 0;

  constructor(router: Router) {
    this.#router = router;
  }

  find(controller: string, action: string | undefined, hasKey: boolean): ActionPath {
    const known = this.#chosen.get(controller)?.get(action)?.[hasKey ? 1 : 0];
    return known ?? this.#remember(controller, action, hasKey);
  }

  #remember(controller: string, action: string | undefined, hasKey: boolean): ActionPath {
    const path = this.#choose(controller, action, hasKey);
    if (++this.#count % MOST_REMEMBERED === 0) this.#chosen.clear();
    const actions = this.#chosen.get(controller) ?? new Map<string | undefined, ActionPath[]>();
    const paths = actions.get(action) ?? [];
    paths[hasKey ? 1 : 0] = path;
    this.#chosen.set(controller, actions.set(action, paths));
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
    const routes = this.#router.routesTo(controller, action);
    const needsOnlyKey = ({ variables }: Route, isFilled: (name: string) => boolean): boolean =>
      variables.filter((name) => !isFilled(name)).join() === (hasKey ? "key" : "");
    const candidates = routes
      .filter((route) => needsOnlyKey(route, isTarget))
      .sort((a, b) => rank(a) - rank(b));
    const nested = routes
      .filter((route) => route.variables.some(isParentKey) && needsOnlyKey(route, isParentKey))
      .sort((a, b) => b.variables.length - a.variables.length);

    for (const route of candidates) {
      const inPath = {
        controller: nameInUrl(controller.slice(route.folder.length)),
        action: nameInUrl(action),
      };
      if (this.#leadsTo(controller, action, route, inPath))
        return {
          write: writerOf(route, inPath),
          inQuery,
          aroundNumber: hasKey ? route.aroundNumber(inPath) : undefined,
          methods: route.methods,
          nested,
        };
    }
    const write = (): undefined => {
      if (candidates.length === 0) throw unreachableAction(controller, action);
    };
    return { write, inQuery, nested };
  }

  #leadsTo(controller: string, action: string, route: Route, inPath: Values): boolean {
    if (!route.allows("key", SAMPLE_KEY)) return true;
    const path = route.write({ ...inPath, key: SAMPLE_KEY }, noObfuscation);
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

function writerOf(route: Route, target: Values): ActionPath["write"] {
  if (!route.variables.includes("key")) {
    const path = route.write(target, noObfuscation);
    return () => path;
  }
  const write = route.keyWriter(target);
  return (key = "", obfuscator) => (route.allows("key", key) ? write(key, obfuscator) : undefined);
}
