import { posix } from "node:path";
import type { Exports } from "../../support/code/compiled-code.ts";
import type { ViewCatalog } from "../../view/catalog.ts";
import { type AnyTemplate, isTemplate } from "../../view/template.ts";
import { type Directory, foldPath } from "./directory.ts";
import { notATemplate, wrongViewPath } from "../errors.ts";

/** The templates in app/views, each loaded when first asked for. */
export class ViewFiles implements ViewCatalog {
  readonly paths: readonly string[];
  readonly #byFoldedPath: ReadonlyMap<string, string>;
  readonly #loaded = new Map<string, AnyTemplate>();
  readonly #controllers = new Map<string, string | undefined>();

  constructor(
    private readonly directory: Directory,
    private readonly load: (file: string) => Exports,
  ) {
    this.paths = [...directory.views.keys()];
    this.#byFoldedPath = new Map(this.paths.map((path) => [foldPath(path), path]));
  }

  find(wanted: string): AnyTemplate | undefined {
    const loaded = this.#loaded.get(wanted);
    if (loaded) return loaded;
    const path = this.#byFoldedPath.get(foldPath(wanted));
    return path === undefined ? undefined : (this.#loaded.get(path) ?? this.#read(path));
  }

  controllerOf(owner: string): string | undefined {
    if (!this.#controllers.has(owner)) {
      const isViewPath = this.directory.views.has(owner);
      this.#controllers.set(
        owner,
        this.directory.controller(isViewPath ? posix.dirname(owner) : owner)?.name,
      );
    }
    return this.#controllers.get(owner);
  }

  #read(path: string): AnyTemplate {
    const file = this.directory.views.get(path) ?? "";
    const template = this.load(file).default;
    if (!isTemplate(template)) throw notATemplate(file);
    if (template.kind === "view" && template.owner !== path)
      throw wrongViewPath(file, template.owner ?? "", path);
    this.#loaded.set(path, template);
    return template;
  }
}
