import type { TestSupport } from "../application/provider.ts";

const testing: TestSupport = {
  isolate(settings) {
    if (settings.sessionStorage === "redis") settings.sessionStorage = "database";
  },
  // The sessions' table is made on first use, which must not be inside a transaction that is rolled back.
  beforeAll: ({ services }) => services.sessions.sweep(),
};

export default testing;
