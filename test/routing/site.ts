import { routes, type Mapper } from "../../framework/routing/index.ts";
import { RequestUrl } from "../../framework/routing/request-url.ts";
import { Router } from "../../framework/routing/router.ts";
import { defaultRoutingSettings } from "../../framework/routing/settings.ts";
import { urlFor } from "../../framework/routing/url-for.ts";

type AnyMapper = Record<keyof Mapper, (...values) => void>;

/** Routes with both directions at hand, as seen from the `posts` controller's `show` action. */
export function site(draw = (_: AnyMapper) => {}, options = {}) {
  const { prefix, defaultRoutes, origin, ...settings } = {
    prefix: "",
    defaultRoutes: true,
    origin: { protocol: "https", host: "example.test", port: 443 },
    ...defaultRoutingSettings,
    ...options,
  };
  const router = new Router(routes(draw, { defaultRoutes }));
  const context = { router, settings, prefix, controller: "posts", action: "show", origin: () => origin };

  /** What the server sees when a browser follows a link. */
  const request = (link) => {
    const { pathname, search, searchParams, host } = new URL(link, "https://example.test/some/page");
    if (host !== "example.test" || !pathname.startsWith(prefix)) throw new Error(`${link} leaves the site`);
    return new RequestUrl(pathname.slice(prefix.length) + search, Object.fromEntries(searchParams), settings);
  };
  const follow = (link, method = "GET") => request(link).match(router, method);
  const target = (link, method = "GET") => {
    const match = follow(link, method);
    return match && `${match.controller}#${match.action}`;
  };
  const table = () =>
    router.routes
      .filter(({ isDefault }) => !isDefault)
      .map(
        (r) =>
          `${r.name} ${r.methods?.join("|")} ${r.pattern.replace(".[format]", "")} ${r.controller}#${r.action}`,
      );
  return { router, request, follow, target, table, url: (options) => urlFor(options, context) };
}
