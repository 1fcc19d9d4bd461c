import { timingSafeEqual } from "node:crypto";
import type { FastifyReply } from "fastify";
import type { Counters } from "../../support/counters.ts";
import { networkOf, refuseForNow } from "../../controller/guards/rate-limit.ts";
import { digestOf } from "../../support/crypto/digest.ts";

const MOST_GUESSES = 10;
const MINUTES_OF_GUESSING = 15;

/**
 * Whether a request has the reload password. After too many attempts from its address, it gets a 429 without
 * the password being checked.
 */
export async function givesPassword(
  given: string | null,
  password: string,
  reply: FastifyReply,
  counters: Counters,
): Promise<boolean> {
  if (given === null) return false;
  // Counted before it is compared, so that guesses sent all at once cannot pass the limit.
  const key = `reloadPassword:${networkOf(reply.request.ip)}`;
  const tally = await counters.increment(key, MINUTES_OF_GUESSING);
  if (tally.count > MOST_GUESSES)
    refuseForNow(tally, reply, "Wait, and then give the right `reloadPassword`.");

  const isRight = timingSafeEqual(Buffer.from(digestOf(given)), Buffer.from(digestOf(password)));
  if (isRight) await counters.resetCounter(key);
  return isRight;
}
