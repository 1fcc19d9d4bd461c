import { incorrectArguments } from "../../../support/error.ts";
import type { Node } from "./node.ts";

/** The nodes that `port,legs(crew)` names, each after its parent. */
export function parseInclude(root: Node, include: string): Node[] {
  const nodes = new Set<Node>();
  let parent: Node | undefined = root;
  let last: Node | undefined;
  for (const [token] of include.matchAll(/[(),]|[^\s(),]+/g)) {
    if (token === "(") parent = last;
    else if (token === ")") parent = parent.parent;
    if (parent === undefined) break;
    last = "(),".includes(token) ? undefined : parent.child(token);
    if (last !== undefined) nodes.add(last);
  }
  if (parent === root) return [...nodes];
  throw incorrectArguments(
    "The parentheses in `include` do not match.",
    'Write it as `["port", "legs(crew)"]`.',
  );
}

/** The `include` that gives the nodes below one node. */
export function includeBelow(parent: Node, nodes: readonly Node[]): string {
  return nodes
    .filter((node) => node.parent === parent)
    .map((node) => `${node.association?.name}(${includeBelow(node, nodes)})`)
    .join();
}
