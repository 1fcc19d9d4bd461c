import type { ComponentChildren } from "preact";
import { isRecord, modelNameOf } from "../../model/form-binding.ts";
import { isList } from "../../support/utilities/lists.ts";
import { partialWithoutName } from "../errors.ts";
import { component } from "../helper/definition.ts";
import { WRAPPED } from "../layouts/content.ts";
import { inContext, type RenderHere } from "../output.ts";
import type { Page } from "../page.ts";
import { type AnyTemplate, isTemplate, type Props, templateNode } from "../template.ts";
import { partialPath, templateAt } from "../template-names.ts";
import type { View } from "../view.ts";
import { type Collection, renderingsOf } from "./collection.ts";
import type { CachedPartial } from "./partial-cache.ts";

/** `IncludePartial`'s options once the compiler has checked them. The rest are the partial's arguments. */
export interface CheckedOptions extends Collection {
  readonly partial: AnyTemplate | string | object;
  readonly object?: object | null | undefined;
  readonly objects?: readonly object[] | undefined;
  readonly query?: readonly object[] | undefined;
  readonly layout?: AnyTemplate | string | false | undefined;
  readonly spacer?: ComponentChildren;
  readonly cache?: boolean | number | undefined;
  readonly dataFunction?: ((args: Props) => object | Promise<object>) | undefined;
}

export const IncludePartial = component<CheckedOptions>({}, (options, view) => {
  const { partial, object, objects, query, as, group, layout, spacer, cache, dataFunction, ...args } =
    options;
  const items = itemsOf(options);
  if (items?.length === 0) return null;
  const template = isTemplate(partial) || typeof partial === "string" ? find(partial, view) : undefined;
  const frame = layout ? find(layout, view) : undefined;

  const nodes = (data?: object): ComponentChildren => {
    const given = { ...data, ...args };
    const renderings = items
      ? renderingsOf(items, { as, group }, given)
      : [{ item: undefined, props: given }];
    const content = renderings.map(({ item, props }, index) => [
      index > 0 && spacer,
      templateNode(template ?? partialFor(item, view), props),
    ]);
    return frame ? templateNode(frame, { ...given, children: content, [WRAPPED]: content }) : content;
  };
  const partialCache = cache ? view.page.viewEnvironment.partialCache : undefined;
  const isCached = partialCache?.isOn === true;
  const described = (context: object): CachedPartial => ({
    code: [template, frame, dataFunction],
    inputs: { ...args, objects: items, as, group, spacer },
    context,
    time: typeof cache === "number" ? cache : true,
  });
  // Caching is off in development, but still warn there about a partial that could not be cached.
  if (partialCache && !isCached && view.isDeveloping) partialCache.check(described({}), view);
  if (!isCached && dataFunction === undefined) return nodes();

  return deferRender(view.page, (render, context) => {
    const compute = async () => render(nodes(await dataFunction?.(args)));
    return isCached ? partialCache.fetch(described(context), view, compute) : compute();
  });
});

/**
 * Defers work until after Preact's render pass. It restores `isInGetForm` for the work, since any enclosing
 * form has closed by then.
 */
function deferRender(
  page: Page,
  work: (render: RenderHere, context: object) => Promise<string>,
): ComponentChildren {
  return inContext((context) => {
    const { isInGetForm } = page;
    return page.output.defer(async (render) => {
      const outside = page.isInGetForm;
      page.isInGetForm = isInGetForm;
      const html = await work(render, context);
      page.isInGetForm = outside;
      return html;
    });
  });
}

/** The items to render the partial for; undefined to render it once with no item. */
function itemsOf({ partial, object, objects, query }: CheckedOptions): readonly object[] | undefined {
  if (typeof partial === "object") return isList(partial) ? partial.map(Object) : [partial];
  if (object === null) return [];
  return objects ?? query ?? (object && [object]);
}

function find(partial: AnyTemplate | string, { controller, page }: View): AnyTemplate {
  return isTemplate(partial)
    ? partial
    : templateAt(partialPath(partial, controller), page.viewEnvironment.catalog);
}

function partialFor(item: object | undefined, view: View): AnyTemplate {
  if (!isRecord(item)) throw partialWithoutName();
  return find(modelNameOf(item), view);
}
