import { describe, expect, it, onTestFinished, vi } from "vitest";
import { appWith, serve } from "../support/app.ts";
import { faultyRedis, redisUrl, scratchRedis } from "../support/redis.ts";
import { controller, eventFile, settingsFile } from "../support/sources.ts";

/** `/say` tells the environment, and how many requests this version has answered. */
const say = (more = "") =>
  controller(
    "Say",
    `static init() { this.caches({ actions: ["cached"] }); }
    index() { return this.renderText(wheels.get("environment") + " " + ++count${more}); }
    cached() { return this.renderText(String(Math.random())); }
    echo() { return this.renderText(JSON.stringify(this.params) + this.request.url); }
    async slow() { await globalThis.hold(); return this.renderText("finished " + wheels.get("environment")); }`,
    "let count = 0;",
  );
const start = (WHEELS_ENV, settings = {}, more = {}) =>
  appWith({ ...say(), ...settingsFile(settings), ...more }, { env: { WHEELS_ENV } });
const body = async (app, url) => (await app.get(url)).body;

describe("with no password", () => {
  it("a developer reloads, and switches environment until the next reload", async () => {
    const app = await start("development");
    await app.write(say(' + "!"'));
    expect(await body(app, "/say")).toBe("development 1");
    expect(await body(app, "/say?reload=true")).toBe("development 1!");
    expect(await body(app, "/say?reload=design")).toBe("design 1!");
    await app.write(say());
    expect(await body(app, "/say")).toBe("design 1");
    expect(await body(app, "/say?reload=true")).toBe("development 1");
  });

  it("other values, and other sites, are ignored", async () => {
    const app = await start("design");
    for (const value of ["", "1", "TRUE", "../production", "constructor"])
      await app.get(`/say?reload=${value}`);
    await app.get("/say?reload=production", { "sec-fetch-site": "cross-site" });
    expect(await body(app, "/say")).toBe("design 7");
  });

  it.each(["production", "testing"])("%s ignores every order", async (environment) => {
    const app = await start(environment);
    const queries = [
      "reload=true",
      "reload=design",
      "reload=maintenance&password=",
      "except=127.0.0.1",
      "except=nonsense",
    ];
    for (const [position, query] of queries.entries())
      expect(await body(app, `/say?${query}`)).toBe(`${environment} ${position + 1}`);
  });

  it("maintenance ignores every order", async () => {
    const app = await start("maintenance");
    for (const query of ["except=127.0.0.1", "except=127.0.0.1&password=", "reload=production", ""])
      expect((await app.get(`/say?${query}`)).statusCode).toBe(503);
  });
});

describe("with a password", () => {
  const guarded = { reloadPassword: "Sesame" };

  it.each(["design", "production"])("%s needs it exactly", async (environment) => {
    const app = await start(environment, guarded);
    for (const password of ["", "&password=", "&password=sesame", "&password=Sesame%20"])
      await app.get(`/say?reload=testing${password}`);
    expect(await body(app, "/say")).toBe(`${environment} 5`);
    expect(await body(app, "/say?reload=testing&password=Sesame")).toBe("testing 1");
  });

  it.each(["reload=testing", "except=10.0.0.1"])(
    "an address has ten guesses with %s, and then waits",
    async (order) => {
      const app = await start("production", guarded);
      const guess = (password, remoteAddress = "203.0.113.7") =>
        app.send({ url: `/say?${order}&password=${password}`, remoteAddress });
      vi.useFakeTimers({ toFake: ["Date"] });
      onTestFinished(() => void vi.useRealTimers());

      const guesses = await Promise.all(Array.from({ length: 12 }, (_, number) => guess(number)));
      expect(guesses.filter(({ statusCode }) => statusCode === 200)).toHaveLength(10);
      expect(await guess("Sesame")).toMatchObject({ statusCode: 429, headers: { "retry-after": "900" } });
      expect((await app.send({ url: `/say?${order}`, remoteAddress: "203.0.113.7" })).body).toBe(
        "production 11",
      );
      expect((await guess("wrong", "203.0.113.8")).statusCode).toBe(200);

      vi.advanceTimersByTime(15 * 60_000);
      expect((await guess("Sesame")).statusCode).toBe(200);
    },
  );

  it("the right one can be given any number of times", async () => {
    const app = await start("maintenance", guarded);
    for (let time = 0; time < 12; time++) await app.get("/say?except=10.0.0.1&password=Sesame");
    expect(await body(app, "/say?except=127.0.0.1&password=Sesame")).toBe("maintenance 1");
  });

  it("too many guesses keep maintenance shut", async () => {
    const app = await start("maintenance", guarded);
    for (let time = 0; time < 10; time++) await app.get("/say?except=127.0.0.1&password=wrong");
    expect(await app.get("/say?except=127.0.0.1&password=Sesame")).toMatchObject({
      statusCode: 503,
      headers: { "retry-after": expect.any(String) },
    });
  });

  it("the action never sees it", async () => {
    const app = await start("production", guarded);
    expect(await body(app, "/say/echo?reload=true&a=1&password=Sesame")).toBe(
      '{"a":"1","controller":"say","action":"echo"}/say/echo?a=1',
    );
  });

  it("one that only production sets still holds after a switch", async () => {
    const production = {
      "app/config/production/settings.ts": settingsFile(guarded)["app/config/settings.ts"],
    };
    const app = await start("production", {}, production);
    await app.get("/say?reload=design&password=Sesame");
    expect(await body(app, "/say?reload=true")).toBe("design 2");
    await app.get("/say?reload=maintenance&password=Sesame");
    expect(await body(app, "/say?reload=true&password=Sesame")).toBe("production 1");
  });

  it("a reload empties the caches and the exceptions", async () => {
    const app = await start("production", guarded);
    const cached = await body(app, "/say/cached");
    expect(await body(app, "/say/cached")).toBe(cached);
    expect(await body(app, "/say/cached?reload=true&password=Sesame")).not.toBe(cached);

    expect(await body(app, "/say?reload=maintenance&except=10.0.0.1,127.0.0.1&password=Sesame")).toBe(
      "maintenance 1",
    );
    expect((await app.get("/say?except=nonsense&password=Sesame")).statusCode).toBe(400);
    expect(await body(app, "/say")).toBe("maintenance 2");
    expect((await app.get("/say?reload=maintenance&password=Sesame")).statusCode).toBe(503);
    expect((await app.get("/say?except=127.0.0.1&password=wrong")).statusCode).toBe(503);
    expect(await body(app, "/say?except=127.0.0.1&password=Sesame")).toBe("maintenance 1");
  });
});

it.each([
  ["a wrong setting", settingsFile({ cachePage: true }), "cachePage"],
  ["a syntax error", { "app/config/routes.ts": "export default (" }, "Wheels.SyntaxError"],
  [
    "a failing event",
    eventFile("onApplicationStart", `() => { throw new Error("Not ready"); }`),
    "Not ready",
  ],
])("a reload that meets %s shows it, and leaves the running version serving", async (_, files, shown) => {
  const app = await start("development");
  await app.get("/say");
  await app.write(files);
  expect(await app.get("/say?reload=testing")).toMatchObject({
    statusCode: 500,
    body: expect.stringContaining(shown),
  });
  expect(await body(app, "/say")).toBe("development 2");
});

it("a request in flight finishes as it began", async () => {
  const app = await start("development");
  let release;
  const entered = new Promise((enter) =>
    Object.assign(globalThis, { hold: () => new Promise((resolve) => enter((release = resolve))) }),
  );
  const inFlight = body(app, "/say/slow");
  await entered;
  expect((await app.get("/say?reload=maintenance")).statusCode).toBe(503);
  release();
  expect(await inFlight).toBe("finished development");
});

describe.skipIf(!redisUrl)("with the cache in Redis", () => {
  const patiently = { timeout: 15_000 };
  const shared = () => ({ ...scratchRedis().settings, cacheStorage: "redis", reloadPassword: "pw" });

  async function another({ root }, env = {}) {
    const process = await serve(root, { env: { WHEELS_ENV: "production", ...env } });
    onTestFinished(process.close);
    return process;
  }

  it("orders reach every process of that environment, also one started later", async () => {
    const first = await start("production", shared());
    const [second, developer] = [await another(first), await another(first, { WHEELS_ENV: "design" })];
    await first.get("/say?reload=maintenance&password=pw");
    await expect.poll(async () => (await second.get("/say")).statusCode, patiently).toBe(503);
    await second.get("/say?except=127.0.0.1&password=pw");
    await expect.poll(() => body(first, "/say"), patiently).toBe("maintenance 1");

    const late = await another(first);
    expect(await body(late, "/say")).toBe("maintenance 1");
    await late.get("/say?reload=true&password=pw");
    for (const process of [first, second])
      await expect.poll(() => body(process, "/say"), patiently).toBe("production 1");
    await first.get("/say?reload=true&password=pw");
    await expect.poll(() => body(second, "/say"), patiently).toBe("production 1");
    expect(await body(developer, "/say")).toBe("design 1");
  });

  it("an order given while Redis is away is passed on once it is back", async () => {
    const redis = await faultyRedis("up");
    const first = await start("production", shared());
    const cutOff = await another(first, { REDIS_URL: redis.url });
    redis.become("down");
    expect(await body(cutOff, "/say?reload=testing&password=pw")).toBe("testing 1");
    redis.become("up");
    await expect.poll(() => body(first, "/say"), patiently).toBe("testing 1");
  });
});
