import { afterAll, aroundEach, beforeAll } from "vitest";
import { MemoryCacheStore } from "../cache/memory-store.ts";
import { Transaction } from "../database/transactions/transaction.ts";
import type { Message } from "../mail/message.ts";
import { appNotStarted } from "./errors.ts";
import { undoingSavedUploads } from "./saved-uploads.ts";
import { start, type Started } from "./start.ts";
import { Visitor, type VisitorOptions } from "./visitor.ts";

/** A mail that the application would have sent. */
export type SentMail = Message;

/** The application under test. */
export interface TestApp {
  /** A new client, with no cookies yet. */
  visitor(options?: VisitorOptions): Visitor;
  /** The mail of this test, the oldest first. None of it is delivered. */
  readonly mail: readonly SentMail[];
}

/**
 * Starts the application for the tests of this file. Each test can use the models, runs in a transaction that
 * is rolled back, and begins with no mail, an empty cache and fresh rate limits. The uploads that it saves are
 * removed afterwards.
 *
 * @example
 * const app = testApp();
 * test("the home page", async () => expect((await app.visitor().get("/")).status).toBe(200));
 */
export function testApp(): TestApp {
  let started: Started | undefined;
  const running = (): Started => {
    if (started === undefined) throw appNotStarted();
    return started;
  };

  beforeAll(async () => void (started = await start()), 60_000);
  afterAll(() => started?.stop());
  aroundEach(async (runTest) => {
    const { instance } = running();
    instance.mailer.outbox.length = 0;
    if (instance.cache.store instanceof MemoryCacheStore) instance.cache.store.clear();
    await undoingSavedUploads(() => instance.run(() => new Transaction().run(runTest, () => false)));
  });

  return {
    visitor: (options) => new Visitor(running().server, options),
    get mail() {
      return [...running().instance.mailer.outbox];
    },
  };
}
