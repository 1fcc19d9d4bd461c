import type { TestSupport } from "../application/provider.ts";
import type { Message } from "./message.ts";

/** A mail that the application would have sent. */
export type SentMail = Message;

declare module "../testing/test-app.ts" {
  interface FeatureTestApp {
    /** The mail of this test, the oldest first. None of it is delivered. */
    readonly mail: readonly SentMail[];
  }
}

const testing: TestSupport = {
  isolate(settings) {
    settings.smtpUrl = "";
    settings.errorEmailServer = "";
  },
  beforeEach: ({ services }) => void (services.mailer.outbox.length = 0),
  getters: { mail: ({ services }) => [...services.mailer.outbox] },
};

export default testing;
