import { type Class, type ClassElement, type FunctionBody, parseSync, type Statement } from "oxc-parser";
import { memberName } from "./syntax-tree.ts";
import { type TemplateCall, templateCallsIn } from "./template-calls.ts";

export type MemberKind = "publicMethod" | "hiddenMethod" | "publicField" | "hiddenField";

/** One class as its file declares it, without what it inherits. */
export interface ClassOutline {
  readonly isAbstract: boolean;
  readonly isGeneric: boolean;
  /** The superclass: `name` for `extends Base`, or `name` and `member` for `extends namespace.Base`. */
  readonly extends: { readonly name: string; readonly member?: string | undefined } | undefined;
  readonly declaredName: string | undefined;
  readonly members: ReadonlyMap<string, MemberKind>;
  /** The code of its methods, by name. */
  readonly bodies: ReadonlyMap<string, FunctionBody>;
}

/** A name imported from another module, or `*` for the whole module. */
export interface Imported {
  readonly from: string;
  readonly name: string;
}

/** What one file imports and declares, read without running it. */
export interface SourceOutline {
  /** By local name. */
  readonly imports: ReadonlyMap<string, Imported>;
  /** Local names by the name they are exported under. */
  readonly exports: ReadonlyMap<string, string>;
  /** Its re-exports, each with the name it is exported `as`. Both names are `*` for `export * from`. */
  readonly reexports: readonly (Imported & { readonly as: string })[];
  /** The modules that it imports or re-exports, except those used only for types. */
  readonly dependencies: readonly string[];
  /** By local name. Read on demand, since only controllers need their syntax tree. */
  classes(): ReadonlyMap<string, ClassOutline>;
  /** Its calls of the framework's `view` and `partial`. Read on demand too. */
  templateCalls(): readonly TemplateCall[];
}

export function outlineSource(source: string, path: string): SourceOutline {
  // Its `program` is only turned into objects when it is read.
  const parsed = parseSync(path, source);
  const { staticImports, staticExports } = parsed.module;
  const imports = staticImports.flatMap(({ moduleRequest, entries }) =>
    entries.map(
      ({ localName, importName }) =>
        [
          localName.value,
          {
            from: moduleRequest.value,
            name: importName.name ?? (importName.kind === "NamespaceObject" ? "*" : "default"),
          },
        ] as const,
    ),
  );
  const exported = staticExports.flatMap(({ entries }) => entries);
  const exports = exported
    .filter(({ moduleRequest }) => !moduleRequest)
    .map(({ exportName, localName }) => [exportName.name ?? "default", localName.name ?? ""] as const);
  const reexports = exported.flatMap(({ moduleRequest, importName, exportName }) =>
    moduleRequest
      ? [{ from: moduleRequest.value, name: importName.name ?? "*", as: exportName.name ?? "*" }]
      : [],
  );
  const dependencies = [
    ...staticImports.filter(({ entries }) => entries.length === 0 || entries.some(({ isType }) => !isType)),
    ...exported.filter(({ isType }) => !isType),
  ].flatMap(({ moduleRequest }) => moduleRequest?.value ?? []);
  let classes: Map<string, ClassOutline> | undefined;
  let templateCalls: TemplateCall[] | undefined;
  const outline: SourceOutline = {
    imports: new Map(imports),
    exports: new Map(exports),
    reexports,
    dependencies,
    classes: () => (classes ??= new Map(parsed.program.body.flatMap(classEntry))),
    templateCalls: () => (templateCalls ??= templateCallsIn(parsed.program, outline.imports)),
  };
  return outline;
}

function classEntry(statement: Statement): [string, ClassOutline][] {
  const isExport =
    statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  const node = isExport ? statement.declaration : statement;
  return node?.type === "ClassDeclaration" && node.id ? [[node.id.name, outlineClass(node)]] : [];
}

function outlineClass(node: Class): ClassOutline {
  const argument = node.superTypeArguments?.params[0];
  const literal = argument?.type === "TSLiteralType" ? argument.literal : undefined;
  return {
    isAbstract: node.abstract === true,
    isGeneric: Boolean(node.typeParameters),
    extends: baseNamedBy(node),
    declaredName: literal?.type === "Literal" ? String(literal.value) : undefined,
    members: new Map(node.body.body.flatMap(memberEntry)),
    bodies: new Map(node.body.body.flatMap(bodyEntry)),
  };
}

function baseNamedBy({ superClass: base }: Class): ClassOutline["extends"] {
  if (base?.type === "Identifier") return { name: base.name };
  if (base?.type !== "MemberExpression" || base.object.type !== "Identifier") return undefined;
  return { name: base.object.name, member: memberName(base.property, base.computed) };
}

function memberEntry(member: ClassElement): [string, MemberKind][] {
  if (member.type !== "MethodDefinition" && member.type !== "PropertyDefinition") return [];
  if (member.static || member.computed || member.key.type !== "Identifier") return [];
  const isPublic = (member.accessibility ?? "public") === "public";
  if (!("kind" in member)) return [[member.key.name, isPublic ? "publicField" : "hiddenField"]];
  return member.kind === "method" ? [[member.key.name, isPublic ? "publicMethod" : "hiddenMethod"]] : [];
}

function bodyEntry(member: ClassElement): [string, FunctionBody][] {
  if (member.type !== "MethodDefinition" || member.static || !member.value.body) return [];
  const name = memberName(member.key, member.computed);
  return name === undefined ? [] : [[name, member.value.body]];
}
