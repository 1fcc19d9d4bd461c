import { upperFirst } from "../../../support/text/names.ts";
import type { Node, Reference } from "./node.ts";

const rootOf = (node: Node): Node => (node.parent === undefined ? node : rootOf(node.parent));

/** A path as one name: `depot.name` → `depotName`. The model's own property gets the model's name: `tripCount`. */
export function joinedName({ node, property }: Reference): string {
  const [first, ...rest] = [...(node.path || node.definition.name).split("."), property.name];
  return first + rest.map(upperFirst).join("");
}

/** The name for a value whose property name is taken: `depotName`, or `depot.name` if that is taken too. */
export function pathName(reference: Reference, others: readonly Reference[]): string {
  const [name, root] = [joinedName(reference), rootOf(reference.node)];
  const isTaken =
    root.definition.find(name)?.name === name || others.some(({ property }) => property.name === name);
  return isTaken ? `${reference.node.path || root.definition.name}.${reference.property.name}` : name;
}

/** Whether another of these has the same property name. */
export function sharesName(reference: Reference, among: readonly Reference[]): boolean {
  return among.some((other) => other !== reference && other.property.name === reference.property.name);
}

/** The name of each group column in a calculation's rows. `figure` is the name of the calculated value. */
export function groupNames(groups: readonly Reference[], figure: string): string[] {
  return groups.map((group) => {
    const { name } = group.property;
    const clashes = name === figure || (group.node.parent !== undefined && sharesName(group, groups));
    return clashes ? pathName(group, groups) : name;
  });
}
