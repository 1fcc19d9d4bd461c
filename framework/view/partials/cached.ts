import { Fragment, isValidElement } from "preact";
import { digestOf } from "../../support/digest.ts";
import type { Addition } from "../layouts/sections.ts";
import type { View } from "../view.ts";

export interface CachedPartial {
  /** The partial, its layout and its `dataFunction`. */
  readonly code: readonly (object | undefined)[];
  /** Everything that they are given. */
  readonly inputs: object;
  readonly minutes: number;
}

type Entry = [html: string, additions: Addition[]];

/** A partial's HTML from the cache, or else from `render`. Either way its `ContentFor`s take effect. */
export async function cached(
  partial: CachedPartial,
  view: View,
  render: () => Promise<string>,
): Promise<string> {
  const { request, sections, site } = view.page;
  const key = keyOf(partial, view);
  if (key === undefined) return render();

  let rendered: string | undefined;
  const stored = await site.cache.fetch("partial", key, partial.minutes, async () => {
    const [reads, added] = [request.personalReads, sections.additions.length];
    rendered = await render();
    const entry: Entry = [rendered, sections.additions.slice(added)];
    return { value: JSON.stringify(entry), shareable: request.personalReads === reads };
  });
  if (rendered !== undefined) return rendered;

  const [html, additions]: Entry = JSON.parse(stored);
  for (const addition of additions) sections.add(addition);
  return html;
}

/** Undefined if the output must not be cached, or depends on a function, whose variables no key can cover. */
function keyOf({ code, inputs }: CachedPartial, { page, controller }: View): string | undefined {
  const requestKey = page.request.cacheKey();
  if (requestKey === undefined) return undefined;

  let hasFunction = false;
  const seen = new Map<object, number>();
  const describe = (value: unknown): unknown => {
    if (value === Fragment) return "fragment";
    if (typeof value === "function") return (hasFunction = true);
    if (typeof value !== "object" || value === null) return `${typeof value} ${String(value)}`;
    if (seen.has(value)) return seen.get(value);
    seen.set(value, seen.size);
    return [value.constructor?.name, contentsOf(value).map(describe)];
  };
  const identities = code.map(
    (part) => part && [Reflect.get(part, "identity"), Function.prototype.toString.call(part)],
  );
  const text = JSON.stringify([
    requestKey,
    controller,
    page.isMail,
    page.isInGetForm,
    identities,
    describe(inputs),
  ]);
  return hasFunction ? undefined : digestOf(text);
}

function contentsOf(value: object): unknown[] {
  if (isValidElement(value)) return [value.type, value.props];
  if (Buffer.isBuffer(value)) return [value.toString("base64")];
  if (value instanceof Map || value instanceof Set || value instanceof URLSearchParams) return [...value];
  const entries = Object.entries(value).flat();
  // Dates and URLs keep their state out of sight.
  return entries.length === 0 && "toJSON" in value ? [JSON.stringify(value)] : entries;
}
