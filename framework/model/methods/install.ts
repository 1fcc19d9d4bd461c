import { singularize, singularizeLike } from "../../support/text/inflection.ts";
import { associationOf, targetName } from "../definition/association.ts";
import type { AssociationDeclaration } from "../definition/declarations.ts";
import type { Definition } from "../definition/definition.ts";
import { propertyConflict } from "../errors.ts";
import { changedFrom, hasChanged } from "../record/changes.ts";
import type { Values } from "../record/state.ts";
import { definitionFor } from "../scope.ts";
import { associationMethods, type GeneratedMethod } from "./association-methods.ts";

const generated = new WeakSet<object>();

/** Whether the model's class has a member of this name that was not generated. */
function isOwnMember({ Class }: Definition, name: string): boolean {
  for (let owner: object | null = Class.prototype; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const member = Object.getOwnPropertyDescriptor(owner, name);
    if (member !== undefined) return !generated.has(member.value);
  }
  return false;
}

/** A model's association methods. One is skipped if a column, such as `legCount`, or a method has its name. */
export function generatedMethods(
  definition: Definition,
): (GeneratedMethod & { readonly association: string })[] {
  const methodsBy = (singularOf: (declaration: AssociationDeclaration) => string) =>
    [...definition.declarations.associations.values()].flatMap((declaration) =>
      associationMethods(declaration, singularOf(declaration)).map((method) => ({
        ...method,
        association: declaration.name,
      })),
    );
  // `hasMany("leaves")` of `Leave` gets `newLeave`. It keeps `newLeaf`, which applications may already call.
  const guessed = methodsBy(({ name }) => singularize(name));
  const taken = new Set(guessed.map(({ name }) => name));
  const written = methodsBy((each) => singularizeLike(each.name, targetName(definition, each)));
  return [...guessed, ...written.filter(({ name }) => !taken.has(name))].filter(
    ({ name }) => definition.find(name)?.name !== name && !isOwnMember(definition, name),
  );
}

/** Adds the generated methods to a model. Throws if a property has the name of a method or association. */
export function installMethods(definition: Definition): void {
  for (const { name, column } of definition.properties) {
    const isTaken = isOwnMember(definition, name) || definition.declarations.associations.has(name);
    if (isTaken) throw propertyConflict(definition.name, column?.name ?? name, name);
  }

  const define = (name: string, value: (this: Values, first: never, second: never) => unknown): void => {
    generated.add(value);
    Object.defineProperty(definition.Class.prototype, name, { value, writable: true, configurable: true });
  };
  for (const { name, association, run } of generatedMethods(definition)) {
    define(name, function (first, second) {
      return run(associationOf(definitionFor(this), association), this, first, second);
    });
  }
  for (const { name } of definition.columns) {
    for (const [suffix, answer] of [
      ["HasChanged", hasChanged],
      ["ChangedFrom", changedFrom],
    ] as const) {
      if (isOwnMember(definition, name + suffix)) continue;
      define(name + suffix, function () {
        return answer(definitionFor(this), this, name);
      });
    }
  }
}
