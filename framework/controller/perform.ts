import type { Answer } from "./answer.ts";
import { cachedAction } from "./caching.ts";
import { invalidActionResult } from "./errors.ts";
import { type Exchange, RESPONDED } from "./exchange.ts";
import { refuseForgery } from "./forgery.ts";
import { enforceRateLimits } from "./rate-limit.ts";
import { redirect } from "./redirect.ts";
import { renderPage } from "./render-markup.ts";
import { passes } from "./verifications.ts";

/** A controller's life cycle: forgery check, rate limits, verifications, before filters, action, view, after filters. */
export function perform(exchange: Exchange): Answer | Promise<Answer> {
  refuseForgery(exchange);
  if (exchange.hasResponded) return exchange.settle();
  if (exchange.action.rateLimits.length === 0) return runAllowed(exchange);
  return enforceRateLimits(exchange).then(() => runAllowed(exchange));
}

function runAllowed(exchange: Exchange): Promise<Answer> {
  const { cache } = exchange.action;
  return cache?.static ? cachedAction(cache, exchange, () => runChain(exchange)) : runChain(exchange);
}

async function runChain(exchange: Exchange): Promise<Answer> {
  const { verifications, beforeFilters, afterFilters, cache } = exchange.action;
  const { stopwatch } = exchange.visit;
  stopwatch?.enter("beforeFilters");
  const failed = verifications.find((verification) => !passes(verification, exchange));
  if (failed) {
    if (failed.handler === undefined) return { status: 400, body: "" };
    await exchange.run(failed.handler);
    if (!exchange.hasResponded) exchange.respond(redirect({ back: true }, exchange));
    return finish(await exchange.settle(), exchange);
  }

  for (const filter of beforeFilters) {
    await exchange.run(filter);
    if (exchange.hasResponded) break;
  }
  if (!exchange.hasResponded) {
    exchange.checkFormat();
    stopwatch?.enter("action");
    const acting =
      cache && !cache.static
        ? cachedAction(cache, exchange, async () => runAction(exchange))
        : runAction(exchange);
    exchange.respond(acting instanceof Promise ? await acting : acting);
  }

  const settling = exchange.settle();
  let answer = settling instanceof Promise ? await settling : settling;
  stopwatch?.enter("afterFilters");
  for (const filter of afterFilters) {
    if (answer.isRedirect) break;
    await exchange.run(filter);
    answer = await exchange.settle();
  }
  return finish(answer, exchange);
}

function runAction(exchange: Exchange): Answer | Promise<Answer> {
  const { name, hasMethod } = exchange.action;
  const result: unknown = hasMethod ? exchange.run(name) : undefined;
  const isPending = typeof result === "object" && result !== null && "then" in result;
  return isPending
    ? Promise.resolve(result).then((settled) => renderResult(settled, exchange))
    : renderResult(result, exchange);
}

function renderResult(result: unknown, exchange: Exchange): Answer | Promise<Answer> {
  const { name } = exchange.action;
  if (result !== undefined && result !== null && result !== RESPONDED) {
    if (typeof result !== "object" || Array.isArray(result)) throw invalidActionResult(name, result);
    exchange.variables = result;
  }
  if (!exchange.hasResponded)
    exchange.respond(() => renderPage(exchange.withDefaults("renderPage", {}), {}, exchange));
  exchange.visit.stopwatch?.enter("view");
  return exchange.settle();
}

function finish(answer: Answer, { visit }: Exchange): Answer {
  if (!answer.isRedirect) visit.sweepFlash(answer);
  return answer;
}
