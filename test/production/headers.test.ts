import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { appWith, serve, startApp } from "../support/app.ts";
import { startSmtpServer } from "../support/smtp.ts";
import { controller, page, settingsFile } from "../support/sources.ts";

const env = { WHEELS_ENV: "production" };
const files = {
  "public/robots.txt": "",
  ...controller(
    "Site",
    `index() { return this.renderText("Home"); }
     widget() { this.reply.removeHeader("x-frame-options"); return this.renderText("Widget"); }
     fail() { throw new Error("Oops"); }
     away() { return this.redirectTo({ action: "index", onlyPath: false }); }
     named() { return this.renderText(this.URLFor({ action: "index", onlyPath: false, host: "b.example" })); }
     async remind() {
       await this.sendEmail({ from: "a@shop.example", to: "b@shop.example", subject: "Reset", template: "reset" });
       return this.renderNothing();
     }`,
  ),
  ...page("site/reset", `<h.LinkTo action="index">Reset</h.LinkTo>`),
};
const app = await startApp({ files: { ...files, ...settingsFile({ trustedProxies: ["loopback"] }) }, env });
afterAll(app.close);

const HTTPS = { "x-forwarded-proto": "https" };

describe("security headers", () => {
  it.each([
    ["a page", () => app.get("/site")],
    ["a public file", () => app.get("/robots.txt")],
    ["a missing page", () => app.get("/nope")],
    ["a refused body", () => app.post("/site", "a=1&a[b]=2")],
  ])("come with %s", async (_, send) => {
    expect((await send()).headers).toMatchObject({
      "content-security-policy": "script-src 'self' https:; object-src 'self'; base-uri 'self'",
      "referrer-policy": "strict-origin-when-cross-origin",
      "x-content-type-options": "nosniff",
      "x-frame-options": "SAMEORIGIN",
    });
  });

  it("hold a browser to HTTPS only when it came by HTTPS, and not on a developer's machine", async () => {
    const local = await appWith(files, { server: { trustProxy: true } });
    const responses = [
      await app.get("/site", HTTPS),
      await app.get("/site"),
      await local.get("/site", HTTPS),
    ];
    expect(responses.map(({ headers }) => headers["strict-transport-security"])).toEqual([
      "max-age=15552000",
      undefined,
      undefined,
    ]);
  });

  it("can be removed by an action", async () => {
    expect((await app.get("/site/widget")).headers).not.toHaveProperty("x-frame-options");
  });

  it("follow the setting, as soon as it is saved", async () => {
    const local = await appWith(files);
    const securityHeaders = {
      "Content-Security-Policy": "default-src 'self';\n  img-src *",
      "X-Frame-Options": false,
    };
    await local.write(settingsFile({ securityHeaders }));
    await local.get("/site");
    const { headers } = await local.get("/site");
    expect(headers["content-security-policy"]).toBe("default-src 'self'; img-src *");
    expect(headers["x-content-type-options"]).toBe("nosniff");
    expect(headers).not.toHaveProperty("x-frame-options");
  });
});

describe("a request's id", () => {
  const idOf = async (response) => (await response).headers["x-request-id"];

  it("is in the response and in the log of its failure", async () => {
    const id = await idOf(app.get("/site/fail"));
    expect(app.logs.at(-1)).toMatchObject({ reqId: id, msg: "Oops" });
  });

  it("differs between servers that have just started", async () => {
    const servers = [await serve(app.root, { env }), await serve(app.root, { env })];
    for (const { close } of servers) onTestFinished(close);
    expect(await idOf(servers[0].get("/site"))).not.toBe(await idOf(servers[1].get("/site")));
  });

  it("is the proxy's, if that is fit for a log", async () => {
    expect(await idOf(app.get("/site", { "x-request-id": "7f3a-01" }))).toBe("7f3a-01");
    expect(await idOf(app.get("/site", { "x-request-id": '"<x>' }))).toMatch(/^[\da-f]+-[\da-z]+$/);
  });
});

describe("a forged Host header", () => {
  const forged = { host: "evil.example:81", "x-forwarded-host": "evil.example:81" };

  it("reaches neither mail nor a redirect", async () => {
    const smtp = await startSmtpServer();
    onTestFinished(smtp.close);
    const shop = await appWith(
      { ...files, ...settingsFile({ baseUrl: "https://shop.example" }) },
      { env: { ...env, SMTP_URL: smtp.url }, server: { trustProxy: true } },
    );
    await shop.post("/site/remind", {}, forged);
    expect(smtp.received[0].html).toContain('href="https://shop.example/site/index"');
    expect((await shop.get("/site/away", forged)).headers.location).toBe("https://shop.example/site/index");
  });

  it.each(["remind", "away"])("is no stand-in for a missing baseUrl, in %s", async (action) => {
    expect((await app.post(`/site/${action}`, {}, forged)).statusCode).toBe(500);
    expect(app.logs.at(-1)).toMatchObject({ err: { code: "Wheels.BaseUrlMissing" } });
  });

  it("lends no port to a host that the code names", async () => {
    expect((await app.get("/site/named", forged)).body).toBe("http://b.example/site/index");
  });
});

it.each(["live", "ready"])("answers /wheels/%s under the prefix, in maintenance too", async (check) => {
  const closed = await appWith(
    {},
    { env: { WHEELS_ENV: "maintenance", WHEELS_SECRET: "s".repeat(40) }, prefix: "/shop" },
  );
  const response = await closed.get(`/shop/wheels/${check}`);
  expect([response.statusCode, response.json()]).toEqual([200, { status: "ok" }]);
  expect(response.headers["cache-control"]).toBe("no-store");
});
