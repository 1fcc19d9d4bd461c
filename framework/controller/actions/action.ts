import type { ActionContext } from "../action-context.ts";
import type { ActionRules } from "./action-rules.ts";
import type { ControllerEntry } from "./directory.ts";

export interface ControllerClass {
  new (actionContext: ActionContext): object;
  readonly prototype: object;
  init(): void;
}

/** An action, ready to run. */
export interface Action extends ActionRules {
  readonly name: string;
  readonly foldedName: string;
  readonly controller: ControllerEntry;
  readonly Class: ControllerClass;
  /** False for a page that has only a view. */
  readonly hasMethod: boolean;
  /** Its view's path under app/views, if it has one. */
  readonly page: string | undefined;
}

/** Looks actions up by the names in a URL. */
export interface ActionFinder {
  find(controller: string, action: string): Action;
  /** The error for an action that has no view. `names` are the candidates for "did you mean". */
  missingPage(controller: ControllerEntry | string, action: string, names?: string[]): Error;
}
