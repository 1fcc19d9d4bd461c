import { incorrectArguments } from "../support/error.ts";
import { pluralize, singularize } from "../support/text/inflection.ts";
import { listOf } from "../support/utilities/lists.ts";
import { hyphenate } from "../support/text/names.ts";
import { suggestName } from "../support/text/nearest-name.ts";
import { extendPrefix, joinName, joinPath, type Prefix, type Scope } from "./mapper-scope.ts";
import type { ResourceAction, ResourceOptions } from "./mapper-types.ts";
import { FORMAT_SUFFIX } from "./pattern.ts";
import type { RouteDeclaration } from "./route.ts";
import { actionFromUrl } from "./target-names.ts";

// Only known extensions, so that `/users/ann@example.com` keeps its whole key.
const FORMATS = /html|json|xml|csv|pdf|xls/i;
const ACTIONS: readonly ResourceAction[] = ["index", "new", "edit", "show", "create", "update", "delete"];

/** A resource's own routes, and the scopes for the routes declared inside it. */
export interface Resource {
  readonly declarations: readonly RouteDeclaration[];
  readonly member: Scope;
  readonly collection: Scope;
  readonly nested: Scope;
}

/** Builds the conventional routes of `resources` (if `hasKey`) or `resource`. */
export function planResource(
  outer: Scope,
  word: string,
  options: ResourceOptions,
  hasKey: boolean,
): Resource {
  const name = actionFromUrl(word);
  const singular = options.singular ? actionFromUrl(options.singular) : hasKey ? singularize(name) : name;
  const path = options.path ?? hyphenate(name);
  const controller = options.controller ?? (hasKey ? name : pluralize(name));
  const shallow = options.shallow ?? outer.shallow;
  const constraints = { ...outer.constraints, ...options.constraints };
  const scope = { ...outer, controller, shallow, constraints };

  const memberPrefix = shallow && hasKey ? outer.shallowPrefix : outer.prefix;
  const recordAt = (key: string) => extendPrefix(memberPrefix, hasKey ? `${path}/[${key}]` : path, singular);
  const member = recordAt("key");
  const collection = extendPrefix(outer.prefix, path, hasKey && singular === name ? `${name}Index` : name);

  const under = ({ path }: Prefix, action: string, ...names: string[]): Prefix => ({
    path: joinPath(path, action),
    name: joinName(action, ...names),
  });
  const places: Record<ResourceAction, [Prefix, ...methods: string[]]> = {
    index: [collection, "GET"],
    create: [collection, "POST"],
    new: [under(collection, "new", outer.prefix.name, singular), "GET"],
    edit: [under(member, "edit", member.name), "GET"],
    show: [member, "GET"],
    update: [member, "PATCH", "PUT"],
    delete: [member, "DELETE"],
  };
  const withFormats = { format: FORMATS, ...constraints };
  const declarations = chosenActions(word, options, hasKey).map((action) => {
    const [{ path, name }, ...methods] = places[action];
    const target = { controller: outer.folder + controller, action };
    return { name, methods, pattern: path + FORMAT_SUFFIX, ...target, constraints: withFormats };
  });

  const parentKey = `${singular}Key`;
  const parentConstraint = constraints.key && { [parentKey]: constraints.key };
  const { key: _ownKey, ...inherited } = constraints;
  return {
    declarations,
    member: { ...scope, prefix: member, constraints: withFormats, extendsResource: true },
    collection: { ...scope, prefix: collection, constraints: withFormats, extendsResource: true },
    nested: { ...scope, prefix: recordAt(parentKey), constraints: { ...inherited, ...parentConstraint } },
  };
}

function chosenActions(name: string, options: ResourceOptions, hasKey: boolean) {
  const actions = ACTIONS.filter((action) => hasKey || action !== "index");
  const [only, except] = [listOf(options.only ?? actions), listOf(options.except)];
  const unknown = [...only, ...except].find((action) => !actions.includes(action));
  if (unknown !== undefined) {
    throw incorrectArguments(
      `The \`${name}\` resource has no \`${unknown}\` action.`,
      suggestName(unknown, actions),
    );
  }
  return actions.filter((action) => only.includes(action) && !except.includes(action));
}
