import { posix } from "node:path";
import {
  actionsOf,
  type ControllerEntry,
  type ControllerFile,
  type Directory,
} from "../controller/actions/directory.ts";
import { foldName } from "../support/text/names.ts";
import { importPath, quoted, union } from "./declaration-text.ts";

/** The members of `interface Controllers`. */
export function controllerDeclarations(directory: Directory): string[] {
  return directory.controllers.map((controller) => {
    const actions = actionsOf(controller);
    const pages = [...controller.pages].map(
      ([key, path]) => `${quoted(actions.get(key) ?? key)}: ${quoted(path)}`,
    );
    const members = [
      `actions: ${union(actions.values())}`,
      `folder: ${quoted(controller.folder)}`,
      `pages: { ${pages.join("; ")} }`,
      `fields: ${fieldsOf(controller.source, quoted(controller.name))}`,
    ];
    return `${quoted(controller.name)}: { ${members.join("; ")} };`;
  });
}

/** The members of `interface Views`: the pages, each with its action's result. */
export function viewDeclarations(directory: Directory, pages: readonly string[]): string[] {
  return pages.map((path) => {
    const controller = directory.controller(posix.dirname(path));
    const name = controller ? quoted(controller.name) : "never";
    return `${quoted(path)}: { controller: ${name}; result: ${controller ? resultOf(controller, path) : "void"} };`;
  });
}

/**
 * The type that `interface SharedFields` extends: the base controller's fields. They are optional unless
 * every controller extends the base.
 */
export function sharedFields(directory: Directory): string {
  const { base } = directory;
  const fields = fieldsOf(base, "never");
  const isUniversal = directory.controllers.every(({ source }) => base && descendsFrom(source, base));
  return isUniversal ? fields : `Partial<${fields}>`;
}

/**
 * Declares the names that each controller's `init` may use.
 * A base class may also use its subclasses' actions.
 */
export function classDeclarations(directory: Directory): string[] {
  const { controllers } = directory;
  return directory.sources.flatMap((source) => {
    if (!source.outline) return [];
    const served = controllers.filter((controller) => descendsFrom(controller.source, source));
    const members = [
      `controllers: ${union(served.map(({ name }) => name))}`,
      `actions: ${union(served.flatMap((controller) => [...actionsOf(controller).values()]))}`,
      `methods: Record<${union([...source.outline.publicMethods, ...source.outline.hiddenMethods])}, true>`,
    ];
    return [
      `declare module ${importPath(source.file)} {`,
      `  namespace ${source.className} {`,
      `    const $names: { ${members.join("; ")} };`,
      "  }",
      "}",
    ];
  });
}

function descendsFrom(source: ControllerFile | undefined, ancestor: ControllerFile): boolean {
  return source?.file === ancestor.file || source?.outline?.ancestors.includes(ancestor.file) === true;
}

function instanceType({ file, className, outline }: ControllerFile, name: string): string {
  return `import(${importPath(file)}).${className}${outline?.isGeneric ? `<${name}>` : ""}`;
}

function fieldsOf(source: ControllerFile | undefined, name: string): string {
  const fields = source?.outline?.publicFields ?? [];
  return source && fields.length > 0 ? `Pick<${instanceType(source, name)}, ${union(fields)}>` : "{}";
}

function resultOf({ source, name }: ControllerEntry, path: string): string {
  const method = source?.outline?.publicMethods.find(
    (each) => foldName(each) === foldName(posix.basename(path)),
  );
  return source && method ? `ReturnType<${instanceType(source, quoted(name))}[${quoted(method)}]>` : "void";
}
