import { whenReady } from "../view/output.ts";
import { templateAt, templatePath } from "../view/template-names.ts";
import type { AnyTemplate, Props } from "../view/template.ts";
import { type Answer, HTML } from "./answer.ts";
import { cachedPage } from "./caching.ts";
import type { Exchange } from "./exchange.ts";
import type { PageOptions, PartialOptions } from "./render-options.ts";

/** Renders a view, and its layout around it. */
export function renderPage(
  options: PageOptions,
  variables: Props,
  exchange: Exchange,
): Answer | Promise<Answer> {
  const layoutName = chooseLayout(options.layout ?? true, exchange);
  const render = (): Answer | Promise<Answer> => {
    const template = findPage(options, exchange);
    const layout = findLayout(layoutName, exchange);
    const props = exchange.propsWith(variables);
    const html = exchange.host.renderer.render({ template, layout, props, request: exchange });
    return whenReady(html, (body) => ({
      status: options.status ?? 200,
      type: HTML,
      body: body.trim(),
      hasLayout: layout !== undefined,
    }));
  };
  return options.cache
    ? cachedPage(options.cache, [options, layoutName], exchange, async () => render())
    : render();
}

/** Renders a partial by itself. */
export async function renderPartial(
  options: PartialOptions,
  variables: Props,
  exchange: Exchange,
): Promise<Answer> {
  const { partial, layout, cache, status = 200 } = options;
  const html = await exchange.host.renderer.renderPartial({ ...variables, partial, layout, cache }, exchange);
  return { status, type: HTML, body: html.trim() };
}

/** The template that a name stands for, seen from the request's controller. */
export function findTemplate(name: string, { action, host }: Exchange): AnyTemplate {
  return templateAt(templatePath(name, action.controller.folder), host.views);
}

/** A layout by name; for true, the controller's own if it has one, else the application's. */
export function findLayout(name: string | boolean, exchange: Exchange): AnyTemplate | undefined {
  if (typeof name === "string") return findTemplate(name, exchange);
  return name ? exchange.host.views.find(exchange.action.controller.layout) : undefined;
}

function findPage(options: PageOptions, exchange: Exchange): AnyTemplate {
  if (options.template !== undefined) return findTemplate(options.template, exchange);

  const { action, host } = exchange;
  const isOwn = options.controller === undefined && options.action === undefined;
  const path = isOwn
    ? action.page
    : templatePath(options.action ?? action.name, options.controller ?? action.controller.folder);
  const page = path === undefined ? undefined : host.views.find(path);
  if (!page)
    throw host.actions.missingPage(options.controller ?? action.controller, options.action ?? action.name);
  return page;
}

/** Applies `usesLayout`, unless the call itself named a layout or none. */
function chooseLayout(given: string | boolean, exchange: Exchange): string | boolean {
  const declared = exchange.action.layout;
  if (given !== true || !declared) return given;
  if (declared.ajax !== undefined && exchange.visit.isAjax) return declared.ajax;
  const chosen =
    typeof declared.template === "function" ? exchange.run(declared.template) : declared.template;
  return chosen ?? declared.useDefault ?? true;
}
