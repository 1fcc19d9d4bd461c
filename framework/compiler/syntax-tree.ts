import { type Node, visitorKeys } from "oxc-parser";

/** A node's direct children. */
export function childrenOf(node: Node): Node[] {
  return (visitorKeys[node.type] ?? []).flatMap((key): Node[] => Reflect.get(node, key)).filter(Boolean);
}

/** A node and all its descendants. */
export function nodesIn(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

/** The name that a member is declared or read by, such as `load` or `#load`, unless it is computed. */
export function memberName(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}
