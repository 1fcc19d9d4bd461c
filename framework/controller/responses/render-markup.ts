import { whenReady } from "../../view/output.ts";
import { templateAt, templatePath } from "../../view/template-names.ts";
import type { AnyTemplate, Props } from "../../view/template.ts";
import { type HttpResponse, HTML } from "./http-response.ts";
import type { ActionContext } from "../action-context.ts";
import type { PageOptions, PartialOptions } from "./render-options.ts";

/** Renders a view, and its layout around it. */
export function renderPage(
  options: PageOptions,
  variables: Props,
  actionContext: ActionContext,
): HttpResponse | Promise<HttpResponse> {
  const layoutName = chooseLayout(options.layout ?? true, actionContext);
  const render = (): HttpResponse | Promise<HttpResponse> => {
    const template = findPage(options, actionContext);
    const layout = findLayout(layoutName, actionContext);
    const props = actionContext.propsWith(variables);
    const html = actionContext.app.renderer.render({ template, layout, props, request: actionContext });
    return whenReady(html, (body) => ({
      status: options.status ?? 200,
      type: HTML,
      body: body.trim(),
      hasLayout: layout !== undefined,
    }));
  };
  const { responseCache } = actionContext.app.services;
  return options.cache && responseCache
    ? responseCache.page(options.cache, [options, layoutName], actionContext, async () => render())
    : render();
}

/** Renders a partial by itself. */
export async function renderPartial(
  options: PartialOptions,
  variables: Props,
  actionContext: ActionContext,
): Promise<HttpResponse> {
  const { partial, layout, cache, status = 200 } = options;
  const html = await actionContext.app.renderer.renderPartial(
    { ...variables, partial, layout, cache },
    actionContext,
  );
  return { status, type: HTML, body: html.trim() };
}

/** Finds a template by name, relative to the current controller's view folder. */
export function findTemplate(name: string, { action, app }: ActionContext): AnyTemplate {
  return templateAt(templatePath(name, action.controller.folder), app.views);
}

/** A layout by name; for true, the controller's own if it has one, else the application's. */
export function findLayout(name: string | boolean, actionContext: ActionContext): AnyTemplate | undefined {
  if (typeof name === "string") return findTemplate(name, actionContext);
  return name ? actionContext.app.views.find(actionContext.action.controller.layout) : undefined;
}

function findPage(options: PageOptions, actionContext: ActionContext): AnyTemplate {
  if (options.template !== undefined) return findTemplate(options.template, actionContext);

  const { action, app } = actionContext;
  const isOwn = options.controller === undefined && options.action === undefined;
  const path = isOwn
    ? action.page
    : templatePath(options.action ?? action.name, options.controller ?? action.controller.folder);
  const page = path === undefined ? undefined : app.views.find(path);
  if (!page)
    throw app.actions.missingPage(options.controller ?? action.controller, options.action ?? action.name);
  return page;
}

/** Applies `usesLayout`, unless the call itself named a layout or none. */
function chooseLayout(given: string | boolean, actionContext: ActionContext): string | boolean {
  const declared = actionContext.action.layout;
  if (given !== true || !declared) return given;
  if (declared.ajax !== undefined && actionContext.requestContext.isAjax) return declared.ajax;
  const chosen =
    typeof declared.template === "function" ? actionContext.run(declared.template) : declared.template;
  return chosen ?? declared.useDefault ?? true;
}
