import { controlFor, displayOf, helperFor, isLong, isPresentable } from "./field-markup.ts";
import { type Field, isSecret, type Parent } from "./fields.ts";
import { modelFile } from "./model.ts";
import { linkInLayout } from "./navigation.ts";
import { existingResource, type ModelRequest, newResource } from "./resource.ts";
import { testData } from "./scaffold-test.ts";
import { quote, render, renderFolder } from "./templates.ts";
import { visitHelper } from "./visit-helper.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

const MOST_LISTED = 5;

/** Pages to list, show, add, edit and delete a model's rows, with their tests. */
export async function planScaffold(workspace: Workspace, request: ModelRequest): Promise<Plan> {
  const isNew = request.columns.length > 0;
  const resource = await (isNew ? newResource(workspace, request) : existingResource(workspace, request));
  const { names } = resource;
  // A model that is there already is the developer's own, and only the associations that it declares can be used.
  const ownModel = isNew ? undefined : workspace.read(`app/models/${names.Model}.ts`);
  const isDeclared = (parent: Parent): boolean =>
    ownModel?.includes(`belongsTo("${parent.association}"`) ?? true;

  const usable = resource.fields.filter((field) => isPresentable(field) && !isSecret(field));
  const entered = usable.filter(({ isEntered }) => isEntered);
  const shown = usable
    .filter((field) => field.isEntered || field.column.isComputed || (field.isKey && entered.length === 0))
    .map((field) => (field.parent && !isDeclared(field.parent) ? { ...field, parent: undefined } : field));
  const short = shown.filter((field) => !isLong(field));
  const listed = (short.length > 0 ? short : shown).slice(0, MOST_LISTED);
  const data = {
    ...names,
    views: names.controller.toLowerCase(),
    // `Sheep` is both the model and the controller.
    Imported: names.Model === names.Controller ? `${names.Model}Model` : names.Model,
    entered,
    shown,
    listed,
    parents: choicesFor(entered, workspace),
    includeFor,
    helpersFor: (fields: Field[], ...more: string[]) =>
      [...new Set([...fields.map(helperFor), ...more])].sort(),
    controlFor: (field: Field) => controlFor(field, names.one),
    displayOf: (field: Field) => displayOf(field, names.one),
    ...testData(resource, entered, workspace),
  };

  const leftOut = resource.fields.filter((field) => field.isEntered && !usable.includes(field));
  return {
    files: {
      ...resource.migration,
      ...(ownModel === undefined && modelFile(resource, workspace)),
      ...renderFolder("scaffold", data),
    },
    shared: {
      ...visitHelper(),
      ...(shown.some(({ column }) => column.kind === "datetime") && {
        "app/views/_time.tsx": render("time.tsx", {}),
      }),
    },
    extended: linkInLayout(workspace, names.controller, names.Nouns),
    notes: [
      ...leftOut.map(({ column }) => `The pages leave out \`${column.name}\`, which is secret or not text.`),
      ...(isNew
        ? []
        : [
            "If no migration makes this table, its tests need TEST_DATABASE_URL: an empty copy of the schema.",
          ]),
      ...resource.notes,
      `The pages are at ${names.url}.`,
    ],
  };
}

/** Each parent model once, with the code that reaches its class. */
function choicesFor(fields: readonly Field[], workspace: Workspace) {
  const parents = new Map(
    fields.flatMap(({ parent }) => (parent ? [[parent.choices, parent] as const] : [])),
  );
  return [...parents.values()].map((parent) => ({
    ...parent,
    hasFile: workspace.read(`app/models/${parent.names.Model}.ts`) !== undefined,
  }));
}

/** The value of `include` for a page that shows these fields. */
function includeFor(fields: readonly Field[]): string | undefined {
  const associations = fields.flatMap(({ parent }) => parent?.association ?? []);
  if (associations.length === 0) return undefined;
  return quote(associations.length === 1 ? associations[0] : associations);
}
