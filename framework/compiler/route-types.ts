import type { Route } from "../routing/route.ts";
import type { Router } from "../routing/router.ts";
import { union } from "./declaration-text.ts";

/**
 * The members of `interface Routes`, one line for each name. Where routes share a name, a variable is required
 * only if all of them need it.
 */
export function routeDeclarations(router: Router): string {
  return [...router.named].map(([name, routes]) => declaration(name, routes)).join("\n");
}

function declaration(name: string, routes: readonly Route[]): string {
  const all = new Set(
    routes.flatMap(({ variables, hasFormat }) => (hasFormat ? [...variables, "format"] : variables)),
  );
  const isRequired = (variable: string) => routes.every(({ variables }) => variables.includes(variable));
  const required = [...all].filter(isRequired);
  const optional = [...all].filter((variable) => !isRequired(variable));
  return `${JSON.stringify(name)}: { required: ${union(required)}; optional: ${union(optional)} };`;
}
