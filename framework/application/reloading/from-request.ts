import { randomUUID } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Counters } from "../../support/counters.ts";
import { isFromAnotherOrigin, isOnHost } from "../../controller/guards/forgery.ts";
import { isPrefetch } from "../../controller/prefetch.ts";
import { isEnvironment } from "../../support/environments.ts";
import { isAddressRange } from "../http/addresses.ts";
import { invalidExceptions } from "../errors.ts";
import type { ReloadCommand } from "./reload-command.ts";
import { hasReloadPassword } from "./password.ts";

const PARAMS = ["reload", "except", "password"];

export function mayHoldReloadCommand({ url }: FastifyRequest): boolean {
  return /[?&](?:reload|except)=/.test(url);
}

/** Whether this is a prefetch of a URL that would reload, or count as a password attempt. */
export function isPrefetchedReload(request: FastifyRequest, password: string): boolean {
  if (!mayHoldReloadCommand(request) || !isPrefetch(request.headers)) return false;
  const query = new URLSearchParams(request.url.slice(request.url.indexOf("?")));
  return password ? query.has("password") : reloadFor(query.get("reload")) !== undefined;
}

/**
 * The command in a request's `?reload=` and `?except=`, if it is authorized. Those params and the password
 * are then removed from the URL, so that the password reaches no action, link or cache. If no `password` is
 * set, only `?reload=` is allowed.
 */
export async function readReloadCommand(
  reply: FastifyReply,
  password: string,
  counters: Counters,
): Promise<Partial<ReloadCommand> | undefined> {
  const { request } = reply;
  if (!mayHoldReloadCommand(request)) return undefined;
  const [path = "", ...rest] = request.url.split("?");
  const query = new URLSearchParams(rest.join("?"));
  // Without a password, refuse cross-site requests: any site that the developer has open could send one.
  const isAllowed = password
    ? await hasReloadPassword(query.get("password"), password, reply, counters)
    : !isFromAnotherSite(request);
  if (!isAllowed) return undefined;

  const except = password ? query.get("except") : null;
  const change = {
    ...reloadFor(query.get("reload")),
    ...(except !== null && { ipExceptions: addressesIn(except) }),
  };
  if (Object.keys(change).length === 0) return undefined;
  for (const name of PARAMS) query.delete(name);
  request.raw.url = query.size > 0 ? `${path}?${query.toString()}` : path;
  return change;
}

/** Falls back on Referer, the only sign of a GET's origin over plain HTTP to a host other than localhost. */
function isFromAnotherSite(request: FastifyRequest): boolean {
  const { referer, "sec-fetch-site": site } = request.headers;
  if (isFromAnotherOrigin(request)) return true;
  return site === undefined && referer !== undefined && !isOnHost(referer, request.host);
}

function reloadFor(wanted: string | null): ReloadCommand | undefined {
  const environment = isEnvironment(wanted) ? wanted : undefined;
  return environment || wanted === "true"
    ? { reloadId: randomUUID(), environment, ipExceptions: undefined }
    : undefined;
}

function addressesIn(list: string): string[] {
  const addresses = list.split(/[\s,]+/).filter((each) => each !== "");
  const wrong = addresses.find((each) => !isAddressRange(each));
  if (wrong !== undefined) throw invalidExceptions(wrong);
  return addresses;
}
