import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseSync } from "oxc-parser";
import { repository } from "../support/paths.ts";

interface Declaration {
  name: string;
  /** Without comments or private members. */
  text: string;
  /** The names that it mentions, as they are known in `file`. */
  uses: Set<string>;
  file: string;
  /** Its members that have no doc comment. */
  undocumented: string[];
  isDocumented: boolean;
}

function* nodesIn(node) {
  if (typeof node !== "object" || node === null) return;
  if (node.type) yield node;
  if (!isHidden(node)) for (const child of Object.values(node)) yield* nodesIn(child);
}

const isHidden = (node) => node.accessibility === "private" || node.key?.type === "PrivateIdentifier";

const leftmost = (name) => name?.name ?? (name && leftmost(name.left ?? name.object));

function describe(statement, file, source, comments): Declaration | undefined {
  const node = statement.declaration ?? statement;
  const name = (node.id ?? node.declarations?.[0].id)?.name;
  if (name === undefined) return undefined;
  const nodes = [...nodesIn(node)];
  let text = source.slice(0, node.end);
  for (const { start, end } of [...comments, ...nodes.filter(isHidden)])
    text = text.slice(0, start) + " ".repeat(end - start) + text.slice(end);

  const hasComment = ({ start }) => source.slice(0, start).trimEnd().endsWith("*/");
  const members = (node.body?.body ?? []).filter(
    (member) => member.key?.name && member.kind !== "constructor" && !isHidden(member),
  );
  const documented = new Set(members.filter(hasComment).map(({ key }) => key.name));
  const mentioned = (part) =>
    part.type === "TSInterfaceHeritage"
      ? part.expression
      : (part.typeName ?? part.exprName ?? part.superClass);
  return {
    name,
    file,
    text: text
      .slice(node.start, node.end)
      .replace(/^declare /, "")
      .replace(/\s+\n/g, "\n"),
    uses: new Set(nodes.map((part) => leftmost(mentioned(part))).filter(Boolean)),
    isDocumented: hasComment(statement),
    undocumented: members.map(({ key }) => key.name).filter((member) => !documented.has(member)),
  };
}

// The nodes are read loosely, by the fields that they happen to have.
const parse: (file: string, source: string) => { program; comments } = parseSync;

const declarationFile = (path, from) =>
  path?.startsWith(".") && join(dirname(from), path.replace(/\.[jt]sx?$/, ".d.ts"));

const modules = new Map();

function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const source = readFileSync(file, "utf8");
  const { program, comments } = parse(file, source);
  const module = { declarations: [] as Declaration[], links: new Map(), exported: [] as string[] };
  modules.set(file, module);
  for (const statement of program.body) {
    const from = statement.source?.value;
    const target = declarationFile(from, file);
    // Any imported file may hold augmentations, which count as declarations of the module that they name.
    if (target) moduleAt(target);
    const augmented = statement.type === "TSModuleDeclaration" && declarationFile(statement.id.value, file);
    if (augmented) {
      const added = statement.body.body.map((each) => describe(each, file, source, comments));
      moduleAt(augmented).declarations.push(...added);
      continue;
    }
    const isExport = statement.type.startsWith("Export");
    const links =
      statement.type === "ExportAllDeclaration"
        ? moduleAt(target).exported.map((name) => [name, name])
        : (statement.specifiers ?? []).map(({ exported, imported, local }) => [
            (exported ?? local).name,
            (imported ?? local).name,
          ]);
    for (const [name, original] of links) {
      if (from || name !== original) module.links.set(name, { file: from ? target : file, original });
      if (isExport) module.exported.push(name);
    }
    const declaration = describe(statement, file, source, comments);
    if (declaration) module.declarations.push(declaration);
    if (declaration && isExport) module.exported.push(declaration.name);
  }
  return module;
}

/** The declarations, overloads included, that a name means in a file. None if it is another package's. */
function resolve(file, name): Declaration[] {
  const { declarations, links } = moduleAt(file);
  const link = links.get(name);
  if (link) return link.file ? resolve(link.file, link.original) : [];
  return declarations.filter((declaration) => declaration.name === name);
}

/** Each entry point of the built package, with the declarations of each name that it exports. */
export function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
  return Object.entries<string | { types: string }>(exports)
    .filter(([path]) => path !== "./package.json")
    .map(([path, target]) => {
      const file = join(
        repository,
        typeof target === "string" ? target.replace(/js$/, "d.ts") : target.types,
      );
      const names = [...new Set<string>(moduleAt(file).exported)].sort();
      return { path: name + path.slice(1), names, exports: names.map((name) => resolve(file, name)) };
    });
}

/** These declarations and all that they are made of, by name. It does not look into the names in `opaque`. */
export function reachedFrom(roots: Declaration[], opaque: string[] = []) {
  const reached = new Set(roots);
  for (const { file, uses } of reached)
    for (const name of uses)
      if (!opaque.includes(name)) for (const used of resolve(file, name)) reached.add(used);
  const order = new Intl.Collator("en");
  return [...reached].sort(
    (one, other) => order.compare(one.name, other.name) || order.compare(one.file, other.file),
  );
}
