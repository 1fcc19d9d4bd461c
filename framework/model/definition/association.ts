import { incorrectArguments } from "../../support/error.ts";
import { singularize } from "../../support/inflection.ts";
import { listOf } from "../../support/lists.ts";
import { foldName, upperFirst } from "../../support/names.ts";
import { associationNotFound, foreignKeyNotFound, onlyAShortcut } from "../errors.ts";
import type { AssociationDeclaration, NestedOptions } from "./declarations.ts";
import { type Definition, perDefinition } from "./definition.ts";
import { type ColumnProperty, findNamed } from "./properties.ts";

/** A property of an association's owner, and the one of its target that must be equal to it. */
export interface Link {
  readonly own: ColumnProperty;
  readonly other: ColumnProperty;
}

/** An association, with both its models and their properties looked up. */
export interface Association extends AssociationDeclaration {
  readonly owner: Definition;
  readonly target: Definition;
  readonly links: readonly Link[];
  readonly nested: NestedOptions | undefined;
}

const resolved = perDefinition(() => new Map<string, Association>());

export function findAssociation(owner: Definition, name: string): Association | undefined {
  const known = resolved(owner).get(name);
  if (known !== undefined) return known;
  const declaration = findNamed([...owner.declarations.associations.values()], name);
  if (declaration === undefined) return undefined;
  const association = resolved(owner).get(declaration.name) ?? resolve(owner, declaration);
  resolved(owner).set(declaration.name, association);
  return association;
}

export function associationOf(owner: Definition, name: string): Association {
  const association = findAssociation(owner, name);
  if (association !== undefined) return association;
  const { associations } = owner.declarations;
  const join = [...associations.values()].find(({ shortcut }) => shortcut === name);
  if (join !== undefined) throw onlyAShortcut(owner.name, name, `${join.name}(${onwardName(join)})`);
  throw associationNotFound(owner.name, name, associations.keys());
}

/** The associations that `nestedProperties` names. */
export const nestedAssociations = perDefinition((owner) =>
  [...owner.declarations.nested.keys()].map((name) => associationOf(owner, name)),
);

/** The associations whose children a delete must deal with. */
export const dependentAssociations = perDefinition((owner) =>
  [...owner.declarations.associations.values()]
    .filter((each) => each.dependent)
    .map(({ name }) => associationOf(owner, name)),
);

/** For a many-to-many shortcut: the far model's association back to the join model. */
export function wayBack(association: Association): Association {
  return associationOf(shortcutOnward(association).target, association.through?.[1] ?? association.name);
}

/** For a many-to-many shortcut: the join model's association to the far model. */
export function shortcutOnward(association: Association): Association {
  return associationOf(association.target, onwardName(association));
}

function onwardName({ through, shortcut = "" }: AssociationDeclaration): string {
  return through?.[0] ?? singularize(shortcut);
}

function resolve(owner: Definition, declaration: AssociationDeclaration): Association {
  const { kind, name, modelName = kind === "hasMany" ? singularize(name) : name } = declaration;
  const target = owner.context.definition(modelName);
  const [parent, child] = kind === "belongsTo" ? [target, owner] : [owner, target];
  const keys = declaration.joinKey
    ? listOf(declaration.joinKey).map((key) => parent.column(key))
    : parent.requireKeys();
  const given = listOf(declaration.foreignKey);
  if (given.length > 0 && given.length !== keys.length) {
    throw incorrectArguments(
      `The association \`${name}\` of \`${owner.name}\` has ${given.length} foreign key properties for a key of ${keys.length}.`,
      "List one for each part of the key, in the order of the table's columns.",
    );
  }

  const links = keys.map((key, index): Link => {
    const names =
      given.length > 0 ? given.slice(index, index + 1) : foreignKeyNames(declaration, parent, key);
    const foreign = names
      .map((each) => child.findColumn(each))
      .find((found) => found !== undefined && found !== key);
    if (foreign !== undefined)
      return kind === "belongsTo" ? { own: foreign, other: key } : { own: key, other: foreign };
    throw foreignKeyNotFound(
      name,
      child.name,
      names[0] ?? "",
      child.columns.map((column) => column.name),
    );
  });
  const nested = [...owner.declarations.nested].find(([each]) => foldName(each) === foldName(name))?.[1];
  return { ...declaration, owner, target, links, nested };
}

/** The convention, then what existing databases tend to have: `authorId`, or the key's own name. */
function foreignKeyNames(
  { kind, name }: AssociationDeclaration,
  parent: Definition,
  key: ColumnProperty,
): string[] {
  const prefixes = kind === "belongsTo" ? [parent.name, name] : [parent.name];
  const names = prefixes.map((prefix) => prefix + upperFirst(key.name));
  return key.name === "id" ? names : [...names, key.name];
}
