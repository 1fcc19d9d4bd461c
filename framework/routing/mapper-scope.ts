import { upperFirst } from "../support/text/names.ts";
import type { Constraints } from "./mapper-types.ts";
import type { RouteDeclaration } from "./route.ts";

/** The URL and name that enclosing blocks put before a route's own. */
export interface Prefix {
  readonly path: string;
  readonly name: string;
}

/** What the enclosing namespaces and resources add to a route. */
export interface Scope {
  /** The list that declared routes are added to. */
  readonly declarations: RouteDeclaration[];
  readonly prefix: Prefix;
  /** The prefix without the enclosing resources. */
  readonly shallowPrefix: Prefix;
  /** The controllers' folder: `""` or `admin/`. */
  readonly folder: string;
  readonly constraints: Constraints;
  readonly shallow: boolean;
  /** The enclosing resource's controller. */
  readonly controller?: string | undefined;
  /**
   * True inside `member` and `collection`, where the route's own name comes first (`launchBoat`) and its
   * pattern gets `.[format]`.
   */
  readonly extendsResource?: boolean;
}

export function joinPath(...parts: string[]): string {
  return parts.join("/").split("/").filter(Boolean).join("/");
}

/** `"new", "", "boat"` → `newBoat` */
export function joinName(...parts: string[]): string {
  return parts.reduce((name, part) => name + (name === "" ? part : upperFirst(part)), "");
}

export function extendPrefix(prefix: Prefix, path: string, name: string): Prefix {
  return { path: joinPath(prefix.path, path), name: joinName(prefix.name, name) };
}
