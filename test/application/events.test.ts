import { expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { faultyRedis } from "../support/redis.ts";
import { controller, eventFile, settingsFile } from "../support/sources.ts";

const production = { env: { WHEELS_ENV: "production" } };
const say = controller(
  "Say",
  `index() { globalThis.trail?.push("action"); return this.renderText("hello"); } fail() { throw new Error("Oops"); }`,
);

it("runs the application's and each request's events in order", async () => {
  const trail: string[] = [];
  Object.assign(globalThis, { trail });
  const events = ["onApplicationStart", "onRequestStart", "onRequestEnd", "onApplicationEnd"].map((name) =>
    eventFile(name, `async () => { await null; globalThis.trail.push("${name}"); }`),
  );
  const app = await startApp({ files: Object.assign({}, say, ...events) });
  await app.get("/say");
  await app.close();
  expect(trail).toEqual([
    "onApplicationStart",
    "onRequestStart",
    "action",
    "onRequestEnd",
    "onApplicationEnd",
  ]);
});

it("runs onApplicationStart at each reload, and onRequestEnd after a redirect", async () => {
  const app = await appWith({
    ...controller("Say", `index() { return this.redirectTo({ url: "/" }); }`),
    ...eventFile("onApplicationStart", "() => { globalThis.starts = (globalThis.starts ?? 0) + 1; }"),
    ...eventFile("onRequestEnd", `({ reply }) => void reply.header("x-starts", globalThis.starts)`),
  });
  expect((await app.get("/say")).headers).toMatchObject({ location: "/", "x-starts": "1" });
  expect((await app.get("/say?reload=true")).headers["x-starts"]).toBe("2");
});

it("lets onRequestStart answer in place of the action, and onRequestEnd add to the answer", async () => {
  const app = await appWith({
    ...say,
    ...eventFile(
      "onRequestStart",
      `({ request, reply }) => { if (request.headers.dnt) reply.code(451).send("no"); }`,
    ),
    ...eventFile(
      "onRequestEnd",
      `({ reply, session }) => { reply.header("x-visits", (session.visits = (session.visits ?? 0) + 1)); }`,
    ),
  });
  expect(await app.get("/say", { dnt: "1" })).toMatchObject({ statusCode: 451, body: "no" });
  const ann = app.visitor();
  await ann.get("/say");
  expect((await ann.get("/say")).headers["x-visits"]).toBe("2");
});

it("shows the application's error pages, with the exception and the event that threw", async () => {
  const app = await appWith(
    {
      ...say,
      ...eventFile(
        "onRequestStart",
        `({ request }) => { if (request.headers.dnt) throw new Error("Early"); }`,
      ),
      ...eventFile("onError", "({ exception, eventName }) => <p>{exception.message}/{eventName}</p>"),
      ...eventFile("onMissingTemplate", `(_, { LinkTo }) => <LinkTo controller="say">Lost</LinkTo>`),
    },
    production,
  );
  expect(await app.get("/say/fail")).toMatchObject({ statusCode: 500, body: "<p>Oops/</p>" });
  expect((await app.get("/say", { dnt: "1" })).body).toBe("<p>Early/onRequestStart</p>");
  expect(await app.get("/nope")).toMatchObject({ statusCode: 404, body: '<a href="/say">Lost</a>' });
});

it("falls back to a plain page when the error page fails too, and logs both", async () => {
  const app = await appWith(
    { ...say, ...eventFile("onError", `() => { throw new Error("Again"); }`) },
    production,
  );
  expect(await app.get("/say/fail")).toMatchObject({
    statusCode: 500,
    body: expect.stringContaining("<h1>Error!</h1>"),
  });
  expect(app.logs).toMatchObject([{ err: { message: "Oops" } }, { err: { message: "Again" } }]);
});

it("does not start if onApplicationStart throws, or a file is not the event that it is named for", async () => {
  await expect(
    appWith(eventFile("onApplicationStart", `() => { throw new Error("Not ready"); }`)),
  ).rejects.toThrow("Not ready");
  await expect(appWith({ "app/events/onRequestStart.ts": "export default () => {};" })).rejects.toMatchObject(
    { code: "Wheels.MissingExport" },
  );
});

it("needs the session's store only for a request event that reads the session", async () => {
  const { url } = await faultyRedis("down");
  const app = await appWith({
    ...say,
    ...settingsFile({ sessionStorage: "redis", redisUrl: url }),
    ...eventFile("onRequestStart", `(event) => void (event.request.query.look && event.session.userId)`),
  });
  const cookie = `wheels_session=${"a".repeat(43)}`;
  expect((await app.get("/say", { cookie })).statusCode).toBe(200);
  expect((await app.get("/say?look=1", { cookie })).statusCode).toBe(503);
});
