import { foldName } from "../support/text/names.ts";
import { unreachableAction } from "./errors.ts";
import { type Obfuscator, noObfuscation } from "./obfuscation.ts";
import { type Around, isTarget, type Route, type Values } from "./route.ts";
import type { Router } from "./router.ts";
import { nameInUrl } from "./target-names.ts";

/** How to link to one action, with or without a key. */
export interface ActionPath {
  /**
   * Builds the path. Undefined if other routes shadow every path to the action, or the key breaks the route's
   * constraint; the caller then falls back to `?controller=…`.
   */
  write(key: string | undefined, obfuscator: Obfuscator): string | undefined;
  /** The `controller` and `action` as query fields. */
  readonly inQuery: Readonly<Values>;
  /** The text before and after an integer key, when such a key can be inserted unchanged. */
  readonly aroundNumber?: Around | undefined;
  /** The HTTP methods that the route accepts. Undefined means any. */
  readonly methods?: readonly string[] | undefined;
  /** The action's nested-resource routes, which need their parents' keys. The deepest comes first. */
  readonly nested: readonly Route[];
}

// Bounded, because the current controller and action names come from the request.
const MAX_CACHED = 10_000;
const SAMPLE_KEY = "1";

/** Whether a variable is a parent's key in a nested resource, such as `boatKey`. */
const isParentKey = (variable: string): boolean => variable.endsWith("Key");

/**
 * Chooses and caches the route for links that give an action but no route name. The default route is
 * preferred, unless another route shadows it: with `resources("boats")`, `/boats/index` would show the boat
 * whose key is "index".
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
    if (++this.#count % MAX_CACHED === 0) this.#chosen.clear();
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
