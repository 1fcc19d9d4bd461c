import { timingSafeEqual } from "node:crypto";
import type { FastifyReply } from "fastify";
import type { Counters } from "../../support/counters.ts";
import { networkOf, refuseTooManyRequests } from "../../controller/guards/rate-limit.ts";
import { digestOf } from "../../support/crypto/digest.ts";

const MAX_ATTEMPTS = 10;
const WINDOW_MINUTES = 15;

/**
 * Whether a request has the reload password. After too many attempts from its address, it gets a 429 without
 * the password being checked.
 */
export async function hasReloadPassword(
  given: string | null,
  password: string,
  reply: FastifyReply,
  counters: Counters,
): Promise<boolean> {
  if (given === null) return false;
  // Counted before it is compared, so that guesses sent all at once cannot pass the limit.
  const key = `reloadPassword:${networkOf(reply.request.ip)}`;
  const tally = await counters.increment(key, WINDOW_MINUTES);
  if (tally.count > MAX_ATTEMPTS)
    refuseTooManyRequests(tally, reply, "Wait, and then give the right `reloadPassword`.");

  const isRight = timingSafeEqual(Buffer.from(digestOf(given)), Buffer.from(digestOf(password)));
  if (isRight) await counters.resetCounter(key);
  return isRight;
}
