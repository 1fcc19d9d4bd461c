import { posix } from "node:path";

/** What a controller's source says that its compiled class no longer can, inherited members included. */
export interface ControllerOutline {
  readonly isAbstract: boolean;
  /** Whether it takes the controller's name as a type parameter, as a base class does. */
  readonly isGeneric: boolean;
  /** The `"users"` of `extends Controller<"users">`. */
  readonly declaredName: string | undefined;
  readonly publicMethods: readonly string[];
  readonly hiddenMethods: readonly string[];
  readonly publicFields: readonly string[];
  /** The application's files that define its base classes. */
  readonly ancestors: readonly string[];
}

/** The code under app/, compiled: on demand from its source, or beforehand by `wheels build`. */
export interface Program {
  readonly isBuilt: boolean;
  /** Paths from app/, such as `controllers/Users.ts`. */
  readonly files: ReadonlySet<string>;
  /** The file as a CommonJS module. */
  code(file: string): string;
  /** The source map of {@link code}, as JSON. */
  sourceMap(file: string): string;
  /** The class that a file exports under the file's own name, if it does. */
  controllerOutline(file: string): ControllerOutline | undefined;
  /** Whether a file in views/ is a page, rather than a layout or partial. */
  isPage(file: string): boolean;
  /** The program as it is on disk now, in the files that `isWatched`; this one if nothing differs. */
  updated(isWatched?: (file: string) => boolean): Program;
}

/** An evaluated file's exports. */
export type Exports = Readonly<Record<string, unknown>>;

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx"];

/** `views/users/add.tsx` → `views/users/add` */
export function withoutExtension(file: string): string {
  return file.replace(/\.\w+$/, "");
}

/** The code files in a folder of app/ and below, in order, by their path from it without the extension. */
export function filesUnder(program: Program, folder: string): Map<string, string> {
  const inside = [...program.files].filter(
    (file) => file.startsWith(`${folder}/`) && EXTENSIONS.includes(posix.extname(file)),
  );
  return new Map(inside.sort().map((file) => [withoutExtension(file.slice(folder.length + 1)), file]));
}

/** The file that a path from app/ stands for, by TypeScript's rules: no extension needed, and `.js` for `.ts`. */
export function findFile(files: ReadonlySet<string>, path: string): string | undefined {
  if (files.has(path)) return path;
  const stems = [path.replace(/\.jsx?$/, ""), `${path}/index`];
  return stems
    .flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))
    .find((file) => files.has(file));
}

/** The file that a relative import in `importer` leads to. */
export function resolveRelative(
  files: ReadonlySet<string>,
  importer: string,
  specifier: string,
): string | undefined {
  return findFile(files, posix.join(posix.dirname(importer), specifier));
}
