import { Model as ObjectionModel } from "objection";
import { nearestName, suggestName } from "../../support/text/nearest-name.ts";

type ModelClass = typeof ObjectionModel;

/** Calls one of Objection's own statics that its types leave out. */
function callObjection(Class: ModelClass, name: string, ...parameters: unknown[]): unknown {
  return Reflect.apply(Reflect.get(ObjectionModel, name), Class, parameters);
}

/** Appends a suggestion to the error that `work` throws. It keeps the error's class, which callers may check. */
function suggesting(work: () => unknown, suggestion: () => string): unknown {
  try {
    return work();
  } catch (error) {
    if (error instanceof Error) error.message = `${error.message.replace(/\.$/, "")}. ${suggestion()}`;
    throw error;
  }
}

export const modifierNames = (Class: ModelClass): string[] => Object.keys(Class.modifiers ?? {});

function relationNames(Class: ModelClass): string[] {
  return Object.keys(Reflect.apply(Reflect.get(Class, "getRelationMappings"), Class, []));
}

/** Statics that add a "Did you mean" to Objection's errors for a misspelt modifier or relation. */
export const objectionSuggestions = {
  modifierNotFound(this: ModelClass, builder: unknown, name: unknown): unknown {
    return suggesting(
      () => callObjection(this, "modifierNotFound", builder, name),
      () => suggestName(String(name), modifierNames(this)),
    );
  },

  getRelation(this: ModelClass, name: string): unknown {
    const relation = callObjection(this, "getRelationUnsafe", name);
    const refuse = () => callObjection(this, "getRelation", name);
    return relation ?? suggesting(refuse, () => suggestName(name, relationNames(this)));
  },

  createValidationError(this: ModelClass, details: { readonly message?: string }): unknown {
    const name = /^unknown relation "(.*?)"/.exec(details.message ?? "")?.[1];
    if (name === undefined) return callObjection(this, "createValidationError", details);
    // The error does not say at which depth of the expression the name is.
    const related = Object.values(this.getRelations()).map(({ relatedModelClass }) => relatedModelClass);
    const nearest = nearestName(name, [this, ...related].flatMap(relationNames));
    const isNear = nearest !== undefined && nearest !== name;
    const message = isNear ? `${details.message}. Did you mean \`${nearest}\`?` : details.message;
    return callObjection(this, "createValidationError", { ...details, message });
  },
};
