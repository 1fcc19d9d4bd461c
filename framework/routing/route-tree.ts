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

/** Indexes routes by pattern segment, so that a path is tested only against routes that could match. */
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
    collect(this.#root, path, 0, found);
    if (found.length > 1) found.sort((a, b) => a.order - b.order);
    return found.map(({ route }) => route);
  }
}

function collect(branch: Branch | undefined, path: readonly string[], depth: number, found: Entry[]): void {
  if (branch === undefined) return;
  const isEnd = depth === path.length;
  for (const entry of branch.entries) if (isEnd || entry.route.isOpenEnded) found.push(entry);
  if (isEnd) return;
  if (branch.literals.size > 0) {
    const text = path[depth]?.toLowerCase() ?? "";
    collect(branch.literals.get(text), path, depth + 1, found);
    const extensionAt = text.lastIndexOf(".");
    if (extensionAt > 0) collect(branch.literals.get(text.slice(0, extensionAt)), path, depth + 1, found);
  }
  collect(branch.variable, path, depth + 1, found);
}
