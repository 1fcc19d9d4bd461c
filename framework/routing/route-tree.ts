import type { Route } from "./route.ts";

interface Entry {
  readonly order: number;
  readonly route: Route;
}

class Branch {
  /** The routes whose patterns end here. */
  readonly entries: Entry[] = [];
  readonly literals = new Map<string, Branch>();
  variable: Branch | undefined;
}

/** Routes by the segments of their patterns, so that a path meets only the few that it could match. */
export class RouteTree {
  readonly #root = new Branch();

  constructor(routes: readonly Route[]) {
    for (const [order, route] of routes.entries()) {
      let branch = this.#root;
      for (const segment of route.segments) {
        if (segment.kind === "literal") {
          const next = branch.literals.get(segment.lowerCase) ?? new Branch();
          branch.literals.set(segment.lowerCase, next);
          branch = next;
        } else branch = branch.variable ??= new Branch();
      }
      branch.entries.push({ order, route });
    }
  }

  /** The routes that could match these decoded segments, in the order of their declaration. */
  candidates(path: readonly string[]): Route[] {
    const found: Entry[] = [];
    const visit = (branch: Branch | undefined, depth: number): void => {
      if (branch === undefined) return;
      const text = path[depth]?.toLowerCase();
      for (const entry of branch.entries)
        if (text === undefined || entry.route.isOpenEnded) found.push(entry);
      if (text === undefined) return;
      visit(branch.literals.get(text), depth + 1);
      const extensionAt = text.lastIndexOf(".");
      if (extensionAt > 0) visit(branch.literals.get(text.slice(0, extensionAt)), depth + 1);
      visit(branch.variable, depth + 1);
    };
    visit(this.#root, 0);
    return found.sort((a, b) => a.order - b.order).map(({ route }) => route);
  }
}
