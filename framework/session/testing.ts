import type { TestSupport } from "../application/provider.ts";

const testing: TestSupport = {
  isolate(settings) {
    if (settings.sessionStorage === "redis") settings.sessionStorage = "database";
  },
  // Creates the sessions table now. On first use it would be inside a test's transaction, and rolled back.
  beforeAll: ({ services }) => services.sessions.sweep(),
};

export default testing;
