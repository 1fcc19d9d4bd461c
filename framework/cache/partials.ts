import { fingerprintOf } from "./fingerprint.ts";
import type { Addition } from "../view/layouts/sections.ts";
import type { Page } from "../view/page.ts";
import type { CachedPartial, PartialCache } from "../view/partials/partial-cache.ts";
import type { View } from "../view/view.ts";
import { identityOf } from "../view/partials/code-identity.ts";
import { type PageState, pageStateOf, restorePageState } from "./page-state.ts";
import type { Cache } from "./cache.ts";
import type { CacheSettings } from "./settings.ts";

type Entry = [html: string, additions: Addition[], state: PageState];

/** Caches the output of partials that have the `cache` option. */
export function partialCacheFor(cache: Cache, settings: CacheSettings): PartialCache {
  return {
    isOn: settings.cachePartials,
    check: keyOf,
    fetch: (partial, view, render) =>
      cached(cache, partial.time === true ? settings.defaultCacheTime : partial.time, partial, view, render),
  };
}

/**
 * A partial's HTML from the cache, or else from `render`.
 * A hit replays its changes to sections and page state.
 */
async function cached(
  cache: Cache,
  minutes: number,
  partial: CachedPartial,
  view: View,
  render: () => Promise<string>,
): Promise<string> {
  const { page } = view;
  const { sections } = page;
  const key = keyOf(partial, view);
  if (key === undefined) return render();

  let rendered: string | undefined;
  const stored = await cache.fetch("partial", key, minutes, async () => {
    const [reads, added] = [unkeyedReads(page), sections.additions.length];
    rendered = await render();
    const entry: Entry = [rendered, sections.additions.slice(added), pageStateOf(page)];
    const shareable = unkeyedReads(page) === reads;
    if (!shareable)
      warnUncached(page, "it uses a forgery token, `IncludeContent` or `IncludeLayout`. Move that out of it");
    return { value: JSON.stringify(entry), shareable };
  });
  if (rendered !== undefined) return rendered;

  const [html, additions, state]: Entry = JSON.parse(stored);
  for (const addition of additions) sections.add(addition);
  restorePageState(page, state);
  return html;
}

/**
 * Counts reads of data that is not in the key: visitor data, a section, or the page's props through a layout.
 */
function unkeyedReads({ request, sections, layouts }: Page): number {
  return request.personalReads + sections.reads + layouts.length;
}

/** The cache key. Undefined if the request bypasses the cache, or (with a warning) if no key can be built. */
function keyOf({ code, inputs, context }: CachedPartial, { page, controller }: View): string | undefined {
  const requestKey = page.request.cacheKey();
  if (requestKey === undefined) return undefined;
  const identities = code.map((part) => (part ? identityOf(part, page) : ""));
  if (identities.includes(undefined)) {
    warnUncached(
      page,
      "it, its layout or its `dataFunction` is new in this request. Define each at the top of a file",
    );
    return undefined;
  }

  const place = [controller, page.isMail, page.isInGetForm, pageStateOf(page), providedValues(context)];
  // The key has the params as well as the URL, since a filter may have changed them.
  const key = fingerprintOf([requestKey, identities, inputs, place, page.request.params]);
  if (key === undefined) {
    const name = Object.keys(inputs).find((each) => fingerprintOf(inputs[each]) === undefined);
    const holder = name === undefined ? "a context value or param" : `\`${name}\``;
    warnUncached(
      page,
      `${holder} holds something that a key cannot cover, such as a function or an instance of a class. Pass plain data or records`,
    );
  }
  return key;
}

function warnUncached({ viewEnvironment, request: { params } }: Page, reason: string): void {
  viewEnvironment.warnOnce(`A partial in ${params.controller}#${params.action} cannot be cached: ${reason}.`);
}

/** The values of the enclosing context providers. Preact keeps each under a name such as `__cC0`. */
function providedValues(context: object): unknown[] {
  return Object.entries(context)
    .filter(([name]) => name !== "page")
    .map(([name, held]) => [name, name.startsWith("__cC") ? held.props.value : held]);
}
