import { upperFirst } from "../../support/names.ts";
import { type Field, isFoundByName, isSecret } from "./fields.ts";
import { existingResource, findExisting, type ModelRequest, newResource, type Resource } from "./resource.ts";
import { type Files, quote, render } from "./templates.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

/** A model's class, and a migration unless it is for a table that exists. */
export async function planModel(workspace: Workspace, request: ModelRequest): Promise<Plan> {
  const isNew = request.columns.length > 0 || !(request.table || (await findExisting(workspace, request)));
  const resource = await (isNew ? newResource(workspace, request) : existingResource(workspace, request));
  return { files: { ...resource.migration, ...modelFile(resource, workspace) }, notes: resource.notes };
}

/** The class, with the associations and the accessible and hidden properties that its table suggests. */
export function modelFile({ names, table, fields }: Resource, workspace: Workspace): Files {
  const isConventional = isFoundByName(names, table.name, workspace);
  const propertiesOf = (chosen: readonly Field[]): string =>
    chosen.map(({ property }) => quote(property)).join(", ");
  const accessible = propertiesOf(
    fields.filter((field) => field.isEntered && !field.isKey && !isSecret(field)),
  );
  const hidden = propertiesOf(fields.filter(isSecret));
  const declarations = [
    ...fields.flatMap(belongsTo),
    ...(accessible ? [`accessibleProperties(${accessible})`] : []),
    ...(hidden ? [`hiddenProperties(${hidden})`] : []),
  ];
  const data = { ...names, declarations, tableName: isConventional ? undefined : table.name };
  return { [`app/models/${names.Model}.ts`]: render("model.ts", data) };
}

function belongsTo({ parent, property, column }: Field): string[] {
  if (parent === undefined) return [];
  const { association, names, key } = parent;
  const options = [
    ...(association === names.name ? [] : [`modelName: ${quote(names.name)}`]),
    ...(property === names.name + upperFirst(key) ? [] : [`foreignKey: ${quote(property)}`]),
    ...(column.nullable ? ['joinType: "outer"'] : []),
  ];
  return [`belongsTo(${quote(association)}${options.length > 0 ? `, { ${options.join(", ")} }` : ""})`];
}
