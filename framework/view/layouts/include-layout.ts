import type { ComponentChildren, VNode } from "preact";
import { layoutInItself } from "../errors.ts";
import { component } from "../helper/definition.ts";
import type { Page } from "../page.ts";
import { type AnyTemplate, templateNode } from "../template.ts";
import { templateAt, templatePath } from "../template-names.ts";
import type { View } from "../view.ts";

export interface IncludeLayoutOptions<Name = string> {
  /**
   * The parent layout. The default, `layout`, picks the first one not yet in use: the controller's, then its
   * namespaces', then the application's.
   */
  readonly name?: Name | undefined;
  /** What the parent places with `ContentForLayout`. Default: the page. */
  readonly children?: ComponentChildren;
}

export const IncludeLayout = component<IncludeLayoutOptions, { name: string }>(
  { name: "layout" },
  ({ name, children }, view) => {
    const { page } = view;
    const setBody = (html: string): string => {
      page.sections.setBody(html);
      return "";
    };
    return [
      children !== undefined && page.output.transformInOrder(children, setBody),
      layoutNode(parent(name, view), page),
    ];
  },
);

/** A layout with the page's variables. A plain component has no helpers, so it gets the page as children. */
export function layoutNode(layout: AnyTemplate, page: Page): VNode {
  if (page.layouts.includes(layout)) throw layoutInItself();
  page.layouts.push(layout);
  if (layout.kind !== undefined) return templateNode(layout, page.props);
  const children = page.output.transformInOrder(undefined, () => page.sections.read("body") ?? "");
  return templateNode(layout, { ...page.props, children });
}

function parent(name: string, { page, controller }: View): AnyTemplate {
  const { catalog } = page.viewEnvironment;
  if (name !== "layout") return templateAt(templatePath(name, controller), catalog);
  for (const folders = controller.split("/"); folders.length > 0; folders.pop()) {
    const nearest = catalog.find(templatePath(name, folders.join("/")));
    if (nearest !== undefined && !page.layouts.includes(nearest)) return nearest;
  }
  return templateAt("layout", catalog);
}
