import { posix } from "node:path";
import { foldName, lowerFirst } from "../../support/text/names.ts";
import { type ControllerOutline, filesUnder, type CompiledCode } from "../../support/code/compiled-code.ts";

/** The name of the application's base controller. It also serves view folders that have no controller. */
const BASE = "Controller";

const NEVER_A_PAGE = /(^|\/)_|\/(layout|helpers)$/i;

/** A file in app/controllers that is named like a class. */
export interface ControllerFile {
  readonly file: string;
  readonly className: string;
  /** Undefined if the file does not export that class. */
  readonly outline: ControllerOutline | undefined;
}

/** What is known of a controller from its files, without running its code. */
export interface ControllerEntry {
  /** Such as `priceList` or `admin/users`. */
  readonly name: string;
  /** Its folder under app/views. */
  readonly folder: string;
  /** The path of its conventional layout under app/views: its own, else its nearest namespace's, else the application's. */
  readonly layout: string;
  /** Its own file, else the base controller's, if the application has one. */
  readonly source: ControllerFile | undefined;
  /** Its pages' paths under app/views, by folded action name. */
  readonly pages: ReadonlyMap<string, string>;
}

/**
 * Applies `foldName` to each segment, but keeps the underscore that distinguishes the partial `_form` from
 * the page `form`.
 */
export function foldPath(path: string): string {
  return path.replace(/[^/]+/g, (name) => (name.startsWith("_") ? "_" : "") + foldName(name));
}

/** `by-region` → `byRegion` */
function camelize(name: string): string {
  return name.replace(/-([a-z])/g, (_match, letter: string) => letter.toUpperCase());
}

/** Wheels' naming conventions: which controllers and views an application has, and which belong together. */
export class Directory {
  /** Files by path under app/views. */
  readonly views: ReadonlyMap<string, string>;
  readonly #controllerFiles = new Map<string, { name: string; file: string }>();
  readonly #viewFolders = new Map<string, { folder: string; paths: string[] }>();
  readonly #entries = new Map<string, ControllerEntry>();

  constructor(private readonly compiledCode: CompiledCode) {
    for (const [path, file] of filesUnder(compiledCode, "controllers")) {
      const name = posix.join(posix.dirname(path), lowerFirst(posix.basename(path)));
      if (/^[A-Z]/.test(posix.basename(path))) this.#controllerFiles.set(foldPath(path), { name, file });
    }
    this.views = filesUnder(compiledCode, "views");
    for (const path of this.views.keys()) {
      const folder = posix.dirname(path);
      if (folder === ".") continue;
      const known = this.#viewFolders.get(foldPath(folder));
      if (known) known.paths.push(path);
      else this.#viewFolders.set(foldPath(folder), { folder, paths: [path] });
    }
  }

  /** The application's base controller. */
  get base(): ControllerFile | undefined {
    return this.#sourceAt(foldPath(BASE));
  }

  /** Every file that should hold a controller class, base classes included. */
  get sources(): ControllerFile[] {
    return [...this.#controllerFiles.keys()].flatMap((key) => this.#sourceAt(key) ?? []);
  }

  /** Every controller that a URL can lead to, in order of name. */
  get controllers(): ControllerEntry[] {
    const keys = new Set([...this.#controllerFiles.keys(), ...this.#viewFolders.keys()]);
    return [...keys].sort().flatMap((key) => this.controller(key) ?? []);
  }

  /** The controller with this name, ignoring case and hyphens. */
  controller(name: string): ControllerEntry | undefined {
    const key = foldPath(name);
    const entry = this.#entries.get(key) ?? this.#describe(key);
    if (entry) this.#entries.set(key, entry);
    return entry;
  }

  /** The controllers in a folder of app/controllers. */
  controllersIn(folder: string): ControllerEntry[] {
    const start = `${foldPath(folder)}/`;
    return [...this.#controllerFiles.keys()].flatMap(
      (key) => (key.startsWith(start) && this.controller(key)) || [],
    );
  }

  /** The file at an action's view path, if it is not a page only because it does not use `view`. */
  wouldBePage(controller: string, action: string): { path: string; file: string } | undefined {
    const path = this.#viewFolders
      .get(foldPath(controller))
      ?.paths.find((each) => foldPath(posix.basename(each)) === foldPath(action));
    const file = this.views.get(path ?? "");
    if (path === undefined || file === undefined || NEVER_A_PAGE.test(path)) return undefined;
    return this.compiledCode.isPage(file) ? undefined : { path, file };
  }

  #describe(key: string): ControllerEntry | undefined {
    const own = this.#sourceAt(key);
    if (own?.outline?.isAbstract || key === foldPath(BASE)) return undefined;

    const views = this.#viewFolders.get(key);
    const pagePaths = views?.paths.filter((path) => this.#isActionPage(path)) ?? [];
    const pages = new Map(pagePaths.map((path) => [foldName(posix.basename(path)), path]));
    const name =
      this.#controllerFiles.get(key)?.name ?? (views && pages.size > 0 ? camelize(views.folder) : undefined);
    if (name === undefined) return undefined;
    const layout = this.#layoutFor(key);
    return { name, folder: views?.folder ?? name.toLowerCase(), layout, source: own ?? this.base, pages };
  }

  #layoutFor(key: string): string {
    if (key === ".") return "layout";
    const own = this.#viewFolders.get(key)?.paths.find((path) => foldName(posix.basename(path)) === "layout");
    return own ?? this.#layoutFor(posix.dirname(key));
  }

  #sourceAt(key: string): ControllerFile | undefined {
    const file = this.#controllerFiles.get(key)?.file;
    if (file === undefined) return undefined;
    return { file, className: posix.parse(file).name, outline: this.compiledCode.controllerOutline(file) };
  }

  #isActionPage(path: string): boolean {
    return !NEVER_A_PAGE.test(path) && this.compiledCode.isPage(this.views.get(path) ?? "");
  }
}

/** A controller's actions by folded name: its public methods, and its pages that have no method. */
export function actionsOf({ source, pages }: ControllerEntry): Map<string, string> {
  const fromPages = [...pages.values()].map((path) => camelize(posix.basename(path)));
  const fromMethods = source?.outline?.publicMethods.filter((name) => !/^[$_]/.test(name)) ?? [];
  return new Map([...fromPages, ...fromMethods].map((name) => [foldName(name), name]));
}
