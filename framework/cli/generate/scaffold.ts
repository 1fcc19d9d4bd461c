import { controlFor, displayOf, helperFor, isLong, isPresentable } from "./field-markup.ts";
import { type Field, isLockVersion, isSecret, type Parent } from "./fields.ts";
import { modelFile, neededModelFiles } from "./model.ts";
import { linkInLayout } from "./navigation.ts";
import { ParentRows } from "./parent-rows.ts";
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
  const resource = await (isNew
    ? newResource(workspace, request)
    : existingResource(workspace, request, { keepsModel: true }));
  const { names } = resource;
  // An existing model file is kept, so the pages can use only the associations that it declares.
  const ownModel = isNew ? undefined : workspace.writtenModel(names.name);
  const isDeclared = (parent: Parent): boolean => ownModel?.associations.has(parent.association) ?? true;

  const usable = resource.fields.filter((field) => isPresentable(field) && !isSecret(field));
  const entered = usable.filter(({ isEntered }) => isEntered);
  const shown = usable
    .filter(
      (field) =>
        field.isEntered ||
        field.isFilledByTrigger ||
        field.column.isComputed ||
        (field.isKey && entered.length === 0),
    )
    .map((field) => (field.parent && !isDeclared(field.parent) ? { ...field, parent: undefined } : field));
  const short = shown.filter((field) => !isLong(field));
  const listed = (short.length > 0 ? short : shown).slice(0, MOST_LISTED);
  const rows = new ParentRows(resource, workspace);
  const test = testData(resource, entered, rows);
  const parents = usable.flatMap(({ parent }) => (parent ? [[parent.table, parent.names] as const] : []));
  const lockVersion = resource.fields.find(({ column }) => isLockVersion(column))?.property;
  const data = {
    ...names,
    views: names.controller.toLowerCase(),
    // Import the model under an alias if the controller has the same name, as with `Sheep`.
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
    lockVersion,
    // If the model declares no `accessibleProperties`, the controller must list what a request may set.
    isUnguarded: ownModel !== undefined && ownModel.accessible === undefined,
    ...test,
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
      ...neededModelFiles(new Map([...parents, ...rows.models]), resource, workspace),
      ...(test.unchecked.length > 0 &&
        test.unfilled.length === 0 && { "test/foreign-keys.ts": render("foreign-keys.ts", {}) }),
      ...(shown.some(({ column }) => column.kind === "datetime") && {
        "app/views/_time.tsx": render("time.tsx", {}),
      }),
    },
    extended: linkInLayout(workspace, names.controller, names.Nouns),
    notes: [
      ...leftOut.map(({ column }) => `The pages leave out \`${column.name}\`, which is secret or not text.`),
      ...leftOut
        .filter(({ isRequired }) => isRequired)
        .map(({ column }) => `No row can be added until the \`create\` action sets \`${column.name}\`.`),
      ...(rows.isCircular
        ? [
            `A row of \`${resource.table.name}\` cannot be the first, since it needs another. Add one with SQL, or let a foreign key be null.`,
          ]
        : []),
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

/** The distinct parent models that the form's selects need, and whether each has a file to import. */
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
