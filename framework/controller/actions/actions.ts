import { foldName } from "../../support/text/names.ts";
import type { Exports } from "../../support/code/compiled-code.ts";
import { isFallback } from "../../support/utilities/define-methods.ts";
import type { Action, ActionFinder, ControllerClass } from "./action.ts";
import { declaredMethods, rulesFor } from "./action-rules.ts";
import { Controller } from "../controller.ts";
import { declarationsOf } from "./declarations.ts";
import { actionsOf, type ControllerEntry, type Directory } from "./directory.ts";
import {
  actionNotAllowed,
  controllerNotExported,
  folderNotRouted,
  methodHidesProperty,
  methodNotFound,
  notAPage,
  viewNotFound,
  wrongControllerName,
} from "../errors.ts";

/** The controller class for view folders that have none, when the application has no base controller. */
class ViewsOnly extends Controller<never> {}

function reservedNames(): Set<string> {
  const names = ["init"];
  for (let owner = Controller.prototype; owner !== null; owner = Object.getPrototypeOf(owner)) {
    names.push(...Object.getOwnPropertyNames(owner).filter((name) => !isFallback(owner, name)));
  }
  return new Set(names.map(foldName));
}

/** Finds the action that a URL names, loading its controller on first use. */
export class Actions implements ActionFinder {
  readonly #reserved = reservedNames();
  readonly #byController = new Map<ControllerEntry, ReadonlyMap<string, Action>>();
  readonly #asWritten = new Map<string, Map<string, Action>>();

  constructor(
    private readonly directory: Directory,
    private readonly load: (file: string) => Exports,
    /** Adds the plugins' methods to a class. */
    private readonly mixin: (Class: ControllerClass) => void,
  ) {}

  find(controller: string, action: string): Action {
    return this.#asWritten.get(controller)?.get(action) ?? this.#findFolded(controller, action);
  }

  /** Loads every controller now, so that a mistake in one stops start-up rather than a request. */
  loadAll(): void {
    for (const controller of this.directory.controllers) this.#actionsOf(controller);
  }

  missingPage(controller: ControllerEntry | string, action: string, names: string[] = []): Error {
    const found = this.directory.wouldBePage(
      typeof controller === "string" ? controller : controller.name,
      action,
    );
    return found ? notAPage(found.file, found.path) : viewNotFound(controller, action, names);
  }

  #findFolded(controllerName: string, actionName: string): Action {
    const controller = this.directory.controller(controllerName);
    const actions = controller && this.#actionsOf(controller);
    const action = /^[$_]/.test(actionName) ? undefined : actions?.get(foldName(actionName));
    if (action) return action;
    if (this.#reserved.has(foldName(actionName))) throw actionNotAllowed(actionName);
    const inside = controller ? [] : this.directory.controllersIn(controllerName);
    if (inside.length > 0 && !this.directory.wouldBePage(controllerName, actionName))
      throw folderNotRouted(controllerName, actionName, inside);

    const names = actions ? [...actions.values()] : this.directory.controllers;
    throw this.missingPage(
      controller ?? controllerName,
      actionName,
      names.map(({ name }) => name),
    );
  }

  #actionsOf(controller: ControllerEntry): ReadonlyMap<string, Action> {
    const known = this.#byController.get(controller);
    if (known) return known;

    const Class = this.#classOf(controller);
    const declared = declarationsOf(Class);
    const methods = declaredMethods(declared);
    for (const method of methods) {
      if (typeof Reflect.get(Class.prototype, method) !== "function")
        throw methodNotFound(controller, method);
    }

    const refused = new Set(methods.map(foldName));
    const publicMethods = controller.source?.outline?.publicMethods ?? [];
    const actions = new Map<string, Action>();
    for (const [key, name] of actionsOf(controller)) {
      const hasMethod = publicMethods.includes(name);
      if (refused.has(key) || (hasMethod && this.#reserved.has(key))) continue;
      actions.set(key, {
        ...rulesFor(name, declared),
        name,
        foldedName: key,
        controller,
        Class,
        hasMethod,
        page: controller.pages.get(key),
      });
    }
    this.#byController.set(controller, actions);
    this.#asWritten.set(
      controller.name,
      new Map([...actions.values()].map((action) => [action.name, action])),
    );
    return actions;
  }

  #classOf({ name, source }: ControllerEntry): ControllerClass {
    if (!source) return ViewsOnly;
    const exported = this.load(source.file)[source.className];
    if (!source.outline || !isControllerClass(exported)) throw controllerNotExported(source, name);
    const { declaredName = name } = source.outline;
    if (declaredName !== name) throw wrongControllerName(source, declaredName, name);
    const hidden = [...source.outline.publicMethods, ...source.outline.hiddenMethods].find(isAccessor);
    if (hidden !== undefined) throw methodHidesProperty(source, hidden);
    this.mixin(exported);
    return exported;
  }
}

function isAccessor(name: string): boolean {
  return Object.getOwnPropertyDescriptor(Controller.prototype, name)?.get !== undefined;
}

function isControllerClass(value: unknown): value is ControllerClass {
  return typeof value === "function" && value.prototype instanceof Controller;
}
