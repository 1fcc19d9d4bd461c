import { afterEach, expect, test, vi } from "vitest";
import { appWith } from "../support/app.ts";
import { controller } from "../support/sources.ts";

async function start(declarations) {
  const app = await appWith(
    controller(
      "Doors",
      `static override init() { ${declarations} }
       index() { return this.renderText("open"); }
       knock() { return this.renderText("who?"); }
       ring() { return this.renderText("who?"); }
       name() { return this.param("name"); }`,
    ),
    { env: { WHEELS_ENV: "production" } },
  );
  async function statuses(...requests) {
    const found: number[] = [];
    for (const [url, remoteAddress] of requests)
      found.push((await app.send({ url, remoteAddress })).statusCode);
    return found;
  }
  return { ...app, statuses };
}

afterEach(() => void vi.useRealTimers());

test("answers 429 with the seconds to wait, until the minutes are up", async () => {
  const app = await start(`this.rateLimit({ except: "index", to: 2, within: 3 });`);
  vi.useFakeTimers({ toFake: ["Date"] });
  expect(await app.statuses(["/doors/knock"], ["/doors/ring"], ["/doors"])).toEqual([200, 200, 200]);
  vi.setSystemTime(Date.now() + 60_000);
  const refused = await app.get("/doors/knock");
  expect([refused.statusCode, refused.headers["retry-after"]]).toEqual([429, "120"]);
  expect(refused.body).toContain("Try again in 2 minutes.");
  vi.setSystemTime(Date.now() + 120_000);
  expect(await app.statuses(["/doors/knock"])).toEqual([200]);
});

test("lets exactly the limit through when requests come at once, even to a cached action", async () => {
  const app = await start(`this.rateLimit({ to: 5, within: 1 }); this.caches({ static: true });`);
  const responses = await Promise.all(Array.from({ length: 20 }, () => app.get("/doors")));
  expect(responses.filter(({ statusCode }) => statusCode === 200)).toHaveLength(5);
});

test("counts by IPv4 address, and by IPv6 network", async () => {
  const app = await start(`this.rateLimit({ to: 1, within: 1 });`);
  const addresses = [
    "192.0.2.1",
    "192.0.2.2",
    "::ffff:192.0.2.1",
    "2001:db8::1",
    "2001:db8:0:0:5::",
    "2001:db8:0:1::1",
  ];
  expect(await app.statuses(...addresses.map((address) => ["/doors", address]))).toEqual([
    200, 200, 429, 200, 429, 200,
  ]);
});

test("counts by what `by` gives, which is then no action, and keeps two limits apart", async () => {
  const app = await start(
    `this.rateLimit({ to: 3, within: 1 }); this.rateLimit({ to: 1, within: 1, by: "name" });`,
  );
  const urls = ["/doors/name", "/doors?name=a", "/doors?name=a", "/doors?name=b", "/doors?name=c"];
  expect(await app.statuses(...urls.map((url) => [url]))).toEqual([404, 200, 429, 200, 429]);
});

test.each(["to: 0, within: 1", "to: 1.5, within: 1", "to: 1, within: 0", "to: 1"])(
  "refuses { %s }",
  async (options) => {
    await expect(start(`this.rateLimit({ ${options} });`)).rejects.toThrow("`rateLimit` needs");
  },
);
