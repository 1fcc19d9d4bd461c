import { incorrectArguments } from "../../support/error.ts";
import { listOf } from "../../support/utilities/lists.ts";
import { foldName, upperFirst } from "../../support/text/names.ts";
import { foreignKeyNotFound } from "../errors.ts";
import type { AssociationDeclaration } from "./declarations.ts";
import type { Definition } from "./definition.ts";
import type { ColumnProperty } from "./properties.ts";

/** A key property of the parent, and the child's foreign key to it. */
export interface KeyPair {
  readonly key: ColumnProperty;
  readonly foreign: ColumnProperty;
}

/** The foreign key names to try: from the association's name (`editorId`), from the parent's, then the key itself. */
function conventionalNames(
  { kind, name }: AssociationDeclaration,
  parent: Definition,
  key: string,
): string[] {
  // If the key of `user` is `userId`, `belongsTo("editor")` also tries `editorId`.
  const hasPrefix = foldName(key).startsWith(foldName(parent.name)) && key.length > parent.name.length;
  const endings = hasPrefix ? [key, key.slice(parent.name.length)] : [key];
  const own = kind === "belongsTo" ? endings.map((ending) => name + upperFirst(ending)) : [];
  return [...own, parent.name + upperFirst(key), ...(key === "id" ? [] : [key])];
}

function parentKeys({ joinKey }: AssociationDeclaration, parent: Definition): readonly ColumnProperty[] {
  return joinKey ? listOf(joinKey).map((key) => parent.column(key)) : parent.requireKeys();
}

/** The child's only `belongsTo` that leads to this parent, by the same key. */
function inverseOf(declaration: AssociationDeclaration, parent: Definition, child: Definition) {
  const keyNames = (each: AssociationDeclaration) => parentKeys(each, parent).map(({ name }) => name);
  const inverses = [...child.declarations.associations.values()].filter(
    (each) =>
      each.kind === "belongsTo" &&
      foldName(each.modelName ?? each.name) === foldName(parent.name) &&
      keyNames(each).join() === keyNames(declaration).join(),
  );
  return inverses.length === 1 ? inverses[0] : undefined;
}

/** The properties that join an association's two models. */
export function keyPairs(
  declaration: AssociationDeclaration,
  parent: Definition,
  child: Definition,
): KeyPair[] {
  const { kind, name } = declaration;
  const keys = parentKeys(declaration, parent);
  const given = listOf(declaration.foreignKey);
  if (given.length > 0 && given.length !== keys.length) {
    throw incorrectArguments(
      `The association \`${name}\` of \`${(kind === "belongsTo" ? child : parent).name}\` has ${given.length} foreign key properties for a key of ${keys.length}.`,
      "List one for each part of the key, in the order of the table's columns.",
    );
  }

  const pairs: KeyPair[] = [];
  for (const [index, key] of keys.entries()) {
    const names =
      given.length > 0 ? given.slice(index, index + 1) : conventionalNames(declaration, parent, key.name);
    const foreign = names.map((each) => child.findColumn(each)).find((found) => found && found !== key);
    if (foreign === undefined) {
      const inverse = kind !== "belongsTo" && given.length === 0 && inverseOf(declaration, parent, child);
      if (inverse) return keyPairs(inverse, parent, child);
      const columns = child.columns.map((column) => column.name);
      throw foreignKeyNotFound(name, child.name, names[0] ?? "", columns);
    }
    pairs.push({ key, foreign });
  }
  return pairs;
}
