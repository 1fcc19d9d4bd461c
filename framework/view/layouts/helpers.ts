import type { Template } from "../define.ts";
import type { Definitions } from "../helper/definition.ts";
import type { TemplateName, Templates } from "../registry.ts";
import {
  ContentFor,
  ContentForLayout,
  type ContentForOptions,
  IncludeContent,
  type IncludeContentOptions,
} from "./content.ts";
import { IncludeLayout, type IncludeLayoutOptions } from "./include-layout.ts";

/** The helpers that join pages and layouts. */
export interface LayoutHelpers<Current> {
  /** Places the page in its layout. */
  readonly ContentForLayout: Template<{}>;
  /**
   * Adds its children to a section, which the layout places with `IncludeContent`.
   *
   * @example <ContentFor name="title">Users</ContentFor>
   */
  readonly ContentFor: Template<ContentForOptions>;
  /**
   * Places what `ContentFor` has added to a section.
   *
   * @example <IncludeContent name="title" defaultValue="Welcome" />
   */
  readonly IncludeContent: Template<IncludeContentOptions>;
  /**
   * Nests this layout in a parent, which places the children with `ContentForLayout`.
   *
   * @example <IncludeLayout name="/layout"><section><ContentForLayout /></section></IncludeLayout>
   */
  readonly IncludeLayout: Template<IncludeLayoutOptions<TemplateName<Current, keyof Templates>>>;
}

export const layoutHelpers = {
  ContentForLayout,
  ContentFor,
  IncludeContent,
  IncludeLayout,
} satisfies Definitions<LayoutHelpers<never>>;
