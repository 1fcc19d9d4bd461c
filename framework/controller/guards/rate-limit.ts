import { isIPv6 } from "node:net";
import type { FastifyReply } from "fastify";
import type { Tally } from "../../support/counters.ts";
import { digestOf } from "../../support/crypto/digest.ts";
import { tooManyRequests } from "../errors.ts";
import type { ActionContext } from "../action-context.ts";

/** Counts the request against each limit in order, and refuses it at the first one exceeded. */
export async function enforceRateLimits(actionContext: ActionContext): Promise<void> {
  const { action, app, requestContext } = actionContext;
  for (const { position, to, within, by } of action.rateLimits) {
    const subject =
      by === undefined ? networkOf(requestContext.request.ip) : String(await actionContext.run(by));
    // Hashed, because the subject may be user input: of any length, and too private to store in Redis.
    const digest = digestOf(subject);
    const key = `${action.controller.name}:${position}:${digest}`;
    const tally = await app.services.counters.increment(key, within);
    if (tally.count > to)
      refuseTooManyRequests(
        tally,
        requestContext.reply,
        "Wait, or raise `to` in the controller's `rateLimit`.",
      );
  }
}

/** Throws a 429, with `Retry-After` set to the seconds until the counter resets. */
export function refuseTooManyRequests(
  { millisecondsLeft }: Tally,
  reply: FastifyReply,
  suggestion: string,
): never {
  const seconds = Math.max(1, Math.ceil(millisecondsLeft / 1000));
  reply.header("retry-after", seconds);
  throw tooManyRequests(seconds, suggestion);
}

/** The address to count requests by. For IPv6 it is the /64, since one customer has all of its addresses. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes(".")) return address.replace(/^::ffff:/i, "");
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}
