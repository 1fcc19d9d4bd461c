import type { CacheKind } from "../cache/store.ts";
import { encodeData, NO_DATA } from "../session/data.ts";
import { digestOf } from "../support/digest.ts";
import { fingerprintOf } from "../view/fingerprint.ts";
import type { Answer } from "./answer.ts";
import type { CacheOptions } from "./declarations.ts";
import type { Exchange } from "./exchange.ts";
import { toJson } from "./formats/plain-data.ts";

type Produce = () => Promise<Answer>;

const digest = (parts: unknown): string => digestOf(toJson(parts));

/** The start of the keys of a controller's entries, of one of its actions, or of one record's. */
export function keyPrefix(...names: readonly string[]): string {
  return names.map((name) => `${encodeURIComponent(name)}/`).join("");
}

/** What sets this request apart for a cache; undefined if it must neither read nor write one. */
export function requestKey({ visit, params, action }: Exchange): string | undefined {
  if (!visit.isGet || visit.flash.wasUsed) return undefined;
  const { protocol, host, headers } = visit.request;
  const accept = action.formats.length > 1 ? headers.accept : undefined;
  const details = digest([protocol, host, visit.url, visit.isAjax, accept]);
  return keyPrefix(params.controller, params.action, params.key ?? "") + details;
}

/** An action's answer, from the cache where that is safe. */
export async function cachedAction(
  options: CacheOptions,
  exchange: Exchange,
  produce: Produce,
): Promise<Answer> {
  const { host, visit } = exchange;
  if (!host.settings.cacheActions) return produce();

  const time = options.time ?? host.argumentDefaults.caches?.time ?? true;
  if (options.appendToKey === undefined) return cached("action", time, [], exchange, produce);

  const appended = await exchange.run(options.appendToKey);
  const visitor = visit.personalReads > 0 ? visitorState(exchange) : undefined;
  return cached("action", time, [appended], exchange, produce, visitor);
}

/** A rendered page, from the cache where that is safe. `variant` is what chose its template and layout. */
export function cachedPage(
  time: number | true,
  variant: unknown,
  exchange: Exchange,
  produce: Produce,
): Promise<Answer> {
  return exchange.host.settings.cachePages ? cached("page", time, variant, exchange, produce) : produce();
}

/** All that is known of one visitor, so that an entry can be theirs alone. A guest has no session to put in the key. */
function visitorState({ visit }: Exchange): string | undefined {
  const { cookie, authorization } = visit.request.headers;
  const session = encodeData(visit.session);
  return cookie && session !== NO_DATA ? toJson([session, cookie, authorization]) : undefined;
}

async function cached(
  kind: CacheKind,
  time: number | true,
  variant: unknown,
  exchange: Exchange,
  produce: Produce,
  visitor?: string,
): Promise<Answer> {
  const { visit, host } = exchange;
  const isTheirs = (): boolean =>
    visit.personalReads === 0 || (visitor !== undefined && visitorState(exchange) === visitor);
  const key = requestKey(exchange);
  const details = key !== undefined && isTheirs() && fingerprintOf([variant, visitor]);
  if (!details) return produce();

  let produced: Answer | undefined;
  const minutes = time === true ? host.settings.defaultCacheTime : time;
  const stored = await host.cache.fetch(kind, key + details, minutes, async () => {
    produced = await produce();
    const shareable =
      produced.status === 200 && typeof produced.body === "string" && !visit.flash.wasUsed && isTheirs();
    return { value: shareable ? JSON.stringify(produced) : "", shareable };
  });
  return produced ?? JSON.parse(stored);
}
