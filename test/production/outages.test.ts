import { describe, expect, it, onTestFinished } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";
import { faultyRelay } from "../support/relay.ts";
import { startSmtpServer } from "../support/smtp.ts";
import { controller, page, settingsFile } from "../support/sources.ts";
import { client, deploy, eventually } from "./processes.ts";
import { shop } from "./shop.ts";

const statuses = async (count, send) =>
  new Set(
    (await Promise.all(Array.from({ length: count }, send))).map((response) => Object(response).status),
  );

describe.each(databaseKinds.filter((kind) => kind !== "SQLite"))("when %s is cut off", (kind) => {
  const members = `
    async twoSteps() {
      await wheels.transaction(async () => {
        await Order.create({ name: "first" });
        await gate();
        await Order.create({ name: "second" });
      });
      return this.renderNothing();
    }
    async viaObjection() { return this.renderText(String((await Order.query()).length)); }`;

  async function start() {
    const relay = await faultyRelay(await scratchUrl(kind));
    // With so long a wait for the pool, only a prompt refusal can answer before the test gives up.
    const app = await deploy(
      { ...shop(members), ...settingsFile({ databaseTimeout: 300 }) },
      { DATABASE_URL: relay.url },
    );
    return { relay, app, server: await app.start() };
  }

  it("requests get 503, the process is alive but not ready, and it recovers by itself", async () => {
    const { relay, server } = await start();
    const health = async () => [
      (await server.get("/wheels/live")).status,
      (await server.get("/wheels/ready")).status,
    ];
    expect(await statuses(30, () => server.get("/orders"))).toEqual(new Set([200]));

    relay.become("down");
    expect(await statuses(30, () => server.get("/orders"))).toEqual(new Set([503]));
    expect((await server.get("/orders/via-objection")).status).toBe(503);
    expect((await server.post("/orders/create", { "order[name]": "lost" })).status).toBe(503);
    expect(await health()).toEqual([200, 503]);

    relay.become("up");
    await eventually(async () => expect(await health()).toEqual([200, 200]));
    expect(await statuses(30, () => server.get("/orders"))).toEqual(new Set([200]));
    expect((await server.get("/orders")).body).toBe("[]");
  });

  it("a transaction under way keeps nothing, though the database is back before its next step", async () => {
    const { relay, server } = await start();
    const request = server.post("/orders/two-steps");
    await eventually(async () => expect(await server.ask("waiting")).toBe(1));
    relay.become("down");
    relay.become("up");
    await server.get("/probe/open");
    expect((await request).status).toBe(503);
    expect((await server.get("/orders")).body).toBe("[]");
  });

  it("a query under way gets 503, and a database that has gone silent is not ready", async () => {
    const { relay, server } = await start();
    await server.get("/orders");
    relay.become("silent");
    const request = server.get("/orders");
    expect((await server.get("/wheels/ready")).status).toBe(503);
    relay.become("down");
    expect((await request).status).toBe(503);
  });
});

it.runIf(redisUrl).each(["down", "silent"] as const)(
  "serves pages uncached while Redis is %s",
  async (state) => {
    const relay = await faultyRelay(redisUrl);
    const { applicationName } = scratchRedis().settings;
    const files = {
      ...settingsFile({ applicationName, cacheStorage: "redis", sessionStorage: "redis" }),
      ...controller(
        "News",
        `static init() { this.caches({ action: "index" }); }
       index() { return this.renderText(String(++runs)); }
       async expire() { await wheels.expireCache({ controller: "news" }); return this.renderNothing(); }
       signIn() { this.session.name = "Ann"; return this.renderNothing(); }
       me() { return this.renderText(this.session.name); }`,
        "let runs = 0;",
      ),
    };
    const server = await (await deploy(files, { REDIS_URL: relay.url })).start();
    const ann = client(server.address);
    const twice = async (visitor) => [(await visitor.get("/news")).body, (await visitor.get("/news")).body];
    await ann.post("/news/sign-in");
    expect(await twice(server)).toEqual(["1", "1"]);

    relay.become(state);
    expect([...(await twice(server)), ...(await twice(ann))]).toEqual(["2", "3", "4", "5"]);
    expect([(await ann.get("/news/me")).status, (await ann.post("/news")).status]).toEqual([503, 503]);
    expect((await server.post("/news/expire")).status).toBe(200);

    relay.become("up");
    await eventually(async () => expect((await ann.get("/news/me")).body).toBe("Ann"));
    await eventually(async () => expect(new Set(await twice(server)).size).toBe(1));
    expect(await twice(server)).not.toContain("1");
  },
);

it.each(["down", "silent"] as const)(
  "gives up on an SMTP server that is %s, and keeps no connection",
  async (state) => {
    const smtp = await startSmtpServer();
    onTestFinished(smtp.close);
    const relay = await faultyRelay(smtp.url, state);
    const files = {
      ...controller(
        "Mail",
        `async index() {
         await this.sendEmail({ from: "a@example.com", to: "b@example.com", subject: "Hi", template: "text", timeout: 1 });
         return this.renderNothing();
       }`,
      ),
      ...page("mail/text", "Hello"),
    };
    const server = await (await deploy(files, { SMTP_URL: relay.url })).start();
    const failures = statuses(5, () => server.post("/mail"));
    if (state === "silent")
      await eventually(async () => expect(await server.ask(`sockets/${relay.port}`)).toBe(5));
    expect(await failures).toEqual(new Set([503]));
    await eventually(async () => expect(await server.ask(`sockets/${relay.port}`)).toBe(0));

    relay.become("up");
    expect((await server.post("/mail")).status).toBe(200);
    expect(smtp.received).toHaveLength(1);
  },
);
