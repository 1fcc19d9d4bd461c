import { posix } from "node:path";
import { type ControllerOutline, resolveRelative, withoutExtension } from "../support/program.ts";
import type { ClassOutline, MemberKind, SourceOutline } from "./source-outline.ts";

interface Sources {
  readonly files: ReadonlySet<string>;
  outline(file: string): SourceOutline;
}

interface Located {
  readonly file: string;
  readonly outline: ClassOutline;
}

/** The class that a file exports under its own name, then the application's classes that it inherits from. */
export function lineageOf(sources: Sources, file: string): Located[] {
  const lineage: Located[] = [];
  const own = exportedClass(sources, file, posix.basename(withoutExtension(file)));
  for (let next = own; next; next = baseOf(sources, next)) {
    if (lineage.some(({ outline }) => outline === next?.outline)) break;
    lineage.push(next);
  }
  return lineage;
}

/** That class, with what it inherits. */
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

function exportedClass(sources: Sources, file: string, name: string): Located | undefined {
  const source = sources.outline(file);
  const outline = source.classes().get(source.exports.get(name) ?? "");
  return outline && { file, outline };
}

function baseOf(sources: Sources, { file, outline }: Located): Located | undefined {
  if (outline.extends === undefined) return undefined;
  const source = sources.outline(file);
  const local = source.classes().get(outline.extends);
  if (local) return { file, outline: local };

  const imported = source.imports.get(outline.extends);
  if (!imported?.from.startsWith(".")) return undefined;
  const baseFile = resolveRelative(sources.files, file, imported.from);
  return baseFile === undefined ? undefined : exportedClass(sources, baseFile, imported.name);
}
