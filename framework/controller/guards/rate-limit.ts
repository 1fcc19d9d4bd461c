import { isIPv6 } from "node:net";
import type { FastifyReply } from "fastify";
import type { Tally } from "../../support/counters.ts";
import { digestOf } from "../../support/crypto/digest.ts";
import { tooManyRequests } from "../errors.ts";
import type { ActionContext } from "../action-context.ts";

/** Counts the request against each limit in turn, and refuses it at the first that it is over. */
export async function enforceRateLimits(actionContext: ActionContext): Promise<void> {
  const { action, app, requestContext } = actionContext;
  for (const { position, to, within, by } of action.rateLimits) {
    const subject =
      by === undefined ? networkOf(requestContext.request.ip) : String(await actionContext.run(by));
    // The subject may be a visitor's text: of any length, and not for Redis to hold.
    const digest = digestOf(subject);
    const key = `${action.controller.name}:${position}:${digest}`;
    const tally = await app.services.counters.increment(key, within);
    if (tally.count > to)
      refuseForNow(tally, requestContext.reply, "Wait, or raise `to` in the controller's `rateLimit`.");
  }
}

/** Answers 429, and says when the counter starts again. */
export function refuseForNow({ millisecondsLeft }: Tally, reply: FastifyReply, suggestion: string): never {
  const seconds = Math.max(1, Math.ceil(millisecondsLeft / 1000));
  reply.header("retry-after", seconds);
  throw tooManyRequests(seconds, suggestion);
}

/** One IPv6 customer has a whole /64 to send from. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes(".")) return address.replace(/^::ffff:/i, "");
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}
