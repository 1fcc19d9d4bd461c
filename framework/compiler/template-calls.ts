import type { CallExpression, Program } from "oxc-parser";
import { memberName, nodesIn } from "./syntax-tree.ts";

/** A call that defines a template, such as `view("users/show", …)` or `wheels.partial(…)`. */
export interface TemplateCall {
  readonly definer: "view" | "partial";
  /** Its first argument, which may name a path. */
  readonly argument: CallExpression["arguments"][number] | undefined;
  readonly isInDefaultExport: boolean;
}

type Imports = ReadonlyMap<string, { readonly from: string; readonly name: string }>;

export function templateCallsIn(program: Program, imports: Imports): TemplateCall[] {
  return program.body.flatMap((statement) =>
    nodesIn(statement).flatMap((node): TemplateCall[] => {
      if (node.type !== "CallExpression") return [];
      const definer = frameworkFunction(node, imports);
      if (definer !== "view" && definer !== "partial") return [];
      const isInDefaultExport = statement.type === "ExportDefaultDeclaration";
      return [{ definer, argument: node.arguments[0], isInDefaultExport }];
    }),
  );
}

/** The export of the framework that is called, whether it was imported by name or through a namespace. */
function frameworkFunction({ callee }: CallExpression, imports: Imports): string | undefined {
  const local = callee.type === "MemberExpression" ? callee.object : callee;
  const imported = local.type === "Identifier" ? imports.get(local.name) : undefined;
  if (imported?.from !== "ts-wheels") return undefined;
  if (callee.type !== "MemberExpression") return imported.name;
  return imported.name === "*" ? memberName(callee.property, callee.computed) : undefined;
}
