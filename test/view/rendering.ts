import { parseHTML } from "linkedom";
import { parseFragment, serialize } from "parse5";
import { partial, routes } from "ts-wheels";
import { expect } from "vitest";
import { Cache } from "../../framework/cache/cache.ts";
import { MemoryCacheStore } from "../../framework/cache/memory-store.ts";
import { partialCacheFor } from "../../framework/cache/partials.ts";
import { defaultCacheSettings } from "../../framework/cache/settings.ts";
import { Router } from "../../framework/routing/router.ts";
import { defaultRoutingSettings } from "../../framework/routing/settings.ts";
import { foldName } from "../../framework/support/text/names.ts";
import { runInScope } from "../../framework/support/scope.ts";
import { Renderer } from "../../framework/view/renderer.ts";
import { defaultViewSettings } from "../../framework/view/settings.ts";

const namedRoutes = routes(({ addRoute }) => {
  addRoute({ name: "profile", pattern: "people/[slug]", controller: "users", action: "show" });
  addRoute({ name: "paged", pattern: "list/[page]", controller: "users", action: "index" });
  addRoute({ name: "about", pattern: "about", controller: "pages", action: "about" });
});

/** A renderer with no server around it. Its requests are for `/users/index` unless they say otherwise. */
export function site({
  views = {},
  settings = {},
  prefix = "",
  publicFolder = "/nonexistent",
  routes: declared = namedRoutes,
  ...options
} = {}) {
  const allSettings = {
    ...defaultViewSettings,
    ...defaultCacheSettings,
    ...defaultRoutingSettings,
    environment: "development",
    timeZone: "UTC",
    ...settings,
  };
  const router = new Router(declared);
  const cache = new Cache(new MemoryCacheStore(allSettings));
  const partialCache = partialCacheFor(cache, allSettings);
  const catalog = {
    paths: Object.keys(views),
    find: (path) => Object.entries(views).find(([known]) => foldName(known) === foldName(path))?.[1],
    controllerOf: (owner) => owner.split("/")[0],
  };
  const renderer = new Renderer({
    catalog,
    settings: allSettings,
    partialCache,
    prefix,
    publicFolder,
    ...options,
  });

  function request({ controller = "users", action = "index", params, flash = {}, token, ...others } = {}) {
    const { cacheKey = "/users", origin = { protocol: "http", host: "example.test" } } = others;
    return {
      params: { controller, action, ...params },
      urlContext: { router, settings: allSettings, prefix, controller, action, origin: () => origin },
      personalReads: 0,
      cacheKey: () => cacheKey || undefined,
      flashMessages() {
        this.personalReads++;
        return flash;
      },
      authenticityToken() {
        if (token) this.personalReads++;
        return token;
      },
    };
  }

  /** Renders a template, or a function of the helpers. */
  function render(markup, { props = {}, layout, ...asked } = {}) {
    const template = markup.kind ? markup : partial((_, helpers) => markup(helpers));
    return runInScope([renderer.scope()], () =>
      renderer.render({ template, layout, props, request: request(asked) }),
    );
  }

  return { renderer, request, render };
}

export function render(markup, { settings, argumentDefaults, views, prefix, ...rendering } = {}) {
  return site({ settings, argumentDefaults, views, prefix }).render(markup, rendering);
}

/** What a function of the helpers returns, when called in a view. */
export function evaluate(use, options) {
  let result;
  void render((helpers) => void (result = use(helpers)), options);
  return result;
}

export function parse(html) {
  return parseHTML(`<html><body>${html}</body></html>`).document.body;
}

/** The text, or an attribute, of each element that a selector matches. */
export function each(html, selector, attribute) {
  return [...parse(html).querySelectorAll(selector)].map((element) =>
    attribute ? element.getAttribute(attribute) : element.textContent,
  );
}

/** The `WheelsError` that some work ends in. */
export async function failure(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}

function canonical(html) {
  const sortAttributes = (node) => {
    node.attrs?.sort((one, other) => one.name.localeCompare(other.name));
    node.childNodes?.forEach(sortAttributes);
    return node;
  };
  return serialize(sortAttributes(parseFragment(html)));
}

expect.extend({
  /** Compares as a browser parses, in any order of attributes. Indented line breaks in `expected` are layout. */
  toBeHtml(received, html) {
    const [actual, expected] = [canonical(received), canonical(html.replace(/\n +/g, ""))];
    return { pass: actual === expected, actual, expected, message: () => "The HTML differs." };
  },
});
