import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, eventFile, settingsFile } from "../support/sources.ts";

const site = {
  ...controller(
    "Say",
    `index() { const { ip, protocol, host } = this.request; return this.renderText([ip, protocol, host].join(" ")); }`,
  ),
  "public/stylesheets/site.css": "a {}",
};
const closed = (settings = {}, files = {}, server = {}) =>
  appWith({ ...site, ...settingsFile(settings), ...files }, { env: { WHEELS_ENV: "maintenance" }, server });
const status = async (app, remoteAddress, forwardedFor = "") =>
  (
    await app.send({
      url: "/say",
      remoteAddress,
      headers: forwardedFor ? { "x-forwarded-for": forwardedFor } : {},
    })
  ).statusCode;

it("answers 503 with the application's page, and runs nothing else", async () => {
  const app = await closed(
    {},
    {
      ...eventFile("onMaintenance", "() => <p>Back soon</p>"),
      ...eventFile("onRequestStart", `({ reply }) => void reply.header("x-ran", "yes")`),
    },
  );
  const broken = {
    method: "POST",
    url: "/say",
    payload: "{",
    headers: { "content-type": "application/json" },
  };
  for (const response of [
    await app.get("/say"),
    await app.get("/nope"),
    await app.post("/say"),
    await app.send(broken),
  ]) {
    expect(response).toMatchObject({
      statusCode: 503,
      body: "<p>Back soon</p>",
      headers: { "cache-control": "no-store" },
    });
    expect(response.headers["x-ran"]).toBeUndefined();
  }
  expect((await app.get("/say", { accept: "application/json" })).json()).toMatchObject({ status: 503 });
  expect((await app.get("/stylesheets/site.css")).body).toBe("a {}");
});

it("shows a plain page, and no details, if the application's fails", async () => {
  const app = await closed(
    { showDebugInformation: true },
    eventFile("onMaintenance", `() => { throw new Error("Oops"); }`),
  );
  for (const url of ["/say", "/wheels/routes"]) {
    const { statusCode, body } = await app.get(url);
    expect([statusCode, body.includes("Maintenance!"), body.includes("Oops")]).toEqual([503, true, false]);
  }
});

it("logs a reload that fails, and shows none of it", async () => {
  const app = await closed({ reloadPassword: "pw" });
  await app.write(settingsFile({ cachePage: true }));
  expect(await app.get("/say?reload=production&password=pw")).toMatchObject({
    statusCode: 503,
    body: expect.not.stringContaining("cachePage"),
  });
  expect(app.logs).toMatchObject([{ level: 50, err: { code: "Wheels.InvalidSetting" } }]);
});

it("lets the ipExceptions through", async () => {
  const app = await closed({ ipExceptions: ["203.0.113.7", "10.0.0.0/8", "2001:db8::1"] });
  for (const address of ["203.0.113.7", "::ffff:203.0.113.7", "10.9.8.7", "2001:db8:0::1"])
    expect(await status(app, address)).toBe(200);
  for (const address of ["203.0.113.70", "11.0.0.1", "127.0.0.1"])
    expect(await status(app, address)).toBe(503);
});

it("does not believe X-Forwarded-For when no proxy is trusted", async () => {
  expect(await status(await closed({ ipExceptions: ["203.0.113.7"] }), "127.0.0.1", "203.0.113.7")).toBe(503);
});

it.each([
  ["trustedProxies", { trustedProxies: ["10.0.0.0/8"] }, {}],
  ["Fastify's trustProxy", {}, { trustProxy: "10.0.0.0/8" }],
])("believes only what a proxy named by %s has added", async (_, settings, server) => {
  const app = await closed({ ipExceptions: ["203.0.113.7"], ...settings }, {}, server);
  expect(await status(app, "10.0.0.1", "203.0.113.7")).toBe(200);
  expect(await status(app, "10.0.0.1", "203.0.113.7, 10.0.0.2")).toBe(200);
  expect(await status(app, "10.0.0.1", "203.0.113.7, 198.51.100.1")).toBe(503);
  expect(await status(app, "10.0.0.1", "nonsense")).toBe(503);
  expect(await status(app, "198.51.100.1", "203.0.113.7")).toBe(503);
});

it("takes the protocol and host from a trusted proxy too", async () => {
  const app = await appWith(
    { ...site, ...settingsFile({ trustedProxies: ["loopback"] }) },
    { env: { WHEELS_ENV: "production" } },
  );
  const headers = {
    host: "inner",
    "x-forwarded-for": "203.0.113.7",
    "x-forwarded-proto": "https",
    "x-forwarded-host": "example.com",
  };
  expect(await app.send({ url: "/say", headers })).toMatchObject({
    body: "203.0.113.7 https example.com",
    headers: { "strict-transport-security": expect.any(String) },
  });
  expect((await app.send({ url: "/say", headers, remoteAddress: "198.51.100.1" })).body).toBe(
    "198.51.100.1 http inner",
  );
});
