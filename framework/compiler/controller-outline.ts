import { posix } from "node:path";
import {
  type ControllerOutline,
  type CompiledCode,
  withoutExtension,
} from "../support/code/compiled-code.ts";
import type { ClassOutline, Imported, MemberKind, SourceOutline } from "./source-outline.ts";

interface Sources extends Pick<CompiledCode, "resolve"> {
  outline(file: string): SourceOutline;
}

interface Located {
  readonly file: string;
  readonly outline: ClassOutline;
}

/** The class that a file exports under the file's name, followed by its ancestors in the application. */
export function lineageOf(sources: Sources, file: string): Located[] {
  const lineage: Located[] = [];
  const own = exportedClass(sources, file, posix.basename(withoutExtension(file)));
  for (let next = own; next; next = baseOf(sources, next)) {
    if (lineage.some(({ outline }) => outline === next?.outline)) break;
    lineage.push(next);
  }
  return lineage;
}

/** The outline of a file's controller class, including inherited members. */
export function outlineController(sources: Sources, file: string): ControllerOutline | undefined {
  const lineage = lineageOf(sources, file);
  const [own] = lineage;
  if (!own) return undefined;

  const members = new Map(lineage.toReversed().flatMap(({ outline }) => [...outline.members]));
  const named = (kind: MemberKind): string[] =>
    [...members.keys()].filter((name) => members.get(name) === kind);
  return {
    isAbstract: own.outline.isAbstract,
    isGeneric: own.outline.isGeneric,
    declaredName: own.outline.declaredName,
    publicMethods: named("publicMethod"),
    hiddenMethods: named("hiddenMethod"),
    publicFields: named("publicField"),
    ancestors: lineage.slice(1).map((base) => base.file),
  };
}

/** Finds the class that a file exports as `name`. `asked` guards against circular re-exports. */
function exportedClass(
  sources: Sources,
  file: string,
  name: string,
  asked = new Set<string>(),
): Located | undefined {
  if (asked.size === asked.add(`${name} ${file}`).size) return undefined;
  const source = sources.outline(file);
  const outline = source.classes().get(source.exports.get(name) ?? "");
  if (outline) return { file, outline };
  return source.reexports
    .filter(({ as }) => as === name || as === "*")
    .map((each) => importedClass(sources, file, each.as === "*" ? { ...each, name } : each, asked))
    .find((found) => found !== undefined);
}

function importedClass(
  sources: Sources,
  importer: string,
  { from, name }: Imported,
  asked?: Set<string>,
): Located | undefined {
  const file = from === "ts-wheels" ? undefined : sources.resolve(from, importer)?.file;
  return file === undefined ? undefined : exportedClass(sources, file, name, asked);
}

function baseOf(sources: Sources, { file, outline: { extends: base } }: Located): Located | undefined {
  if (base === undefined) return undefined;
  const source = sources.outline(file);
  const imported = source.imports.get(base.name);
  if (imported?.name === "*") return importedClass(sources, file, { ...imported, name: base.member ?? "" });
  if (base.member !== undefined) return undefined;
  if (imported) return importedClass(sources, file, imported);
  const local = source.classes().get(base.name);
  return local && { file, outline: local };
}
