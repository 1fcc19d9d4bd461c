import type { ComponentChildren } from "preact";
import { component } from "../helper/definition.ts";
import type { View } from "../view.ts";

export interface ContentForOptions {
  /** The section to add to. */
  readonly name: string;
  /** Where to insert this content in the section: first, last (the default) or a position counted from 1. */
  readonly position?: "first" | "last" | number | undefined;
  /** True replaces the content at `position`, and `"all"` replaces the whole section. */
  readonly overwrite?: boolean | "all" | undefined;
  readonly children?: ComponentChildren;
}

const defaults = { position: "last", overwrite: false } as const;

export const ContentFor = component<ContentForOptions, typeof defaults>(
  defaults,
  ({ name, position, overwrite, children }, { page }) =>
    page.output.transformInOrder(children, (html) => {
      page.sections.add({ name, html, position, overwrite });
      return "";
    }),
);

export interface IncludeContentOptions {
  /** The section. Default `body`, which is the page. */
  readonly name?: string | undefined;
  /** Shown when nothing was added to the section. Can also be given as children. */
  readonly defaultValue?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** The prop that passes a partial's output to its layout, where it acts as the `body` section. */
export const WRAPPED = Symbol("wrapped");

export const IncludeContent = component<IncludeContentOptions, { name: string }>(
  { name: "body" },
  ({ name, defaultValue, children = defaultValue }, view) => section(name, children, view),
);

export const ContentForLayout = component({}, (_, view) => section("body", undefined, view));

function section(name: string, fallback: ComponentChildren, { page, props }: View): ComponentChildren {
  if (name === "body" && WRAPPED in props) return [props[WRAPPED]];
  return page.output.transformInOrder(fallback, (html) => page.sections.read(name) ?? html);
}
