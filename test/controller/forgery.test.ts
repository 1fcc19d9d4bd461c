import { describe, expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, page, settingsFile } from "../support/sources.ts";

const bank = (init = "") => ({
  ...controller(
    "Bank",
    `static init() { ${init} }
     pay() { return this.renderText("paid"); }
     hook() { return this.renderText("hooked"); }
     signIn() { this.renewSession(); return this.renderNothing(); }`,
  ),
  ...page("bank/form", `<h.StartFormTag action="pay" />`),
});

describe("by default", () => {
  it.each([
    [{}, 200],
    [{ "sec-fetch-site": "same-origin", origin: "null" }, 200],
    [{ "sec-fetch-site": "none" }, 200],
    [{ origin: "https://example.com" }, 200],
    [{ "sec-fetch-site": "cross-site", origin: "https://friend.example" }, 200],
    [{ "sec-fetch-site": "cross-site" }, 403],
    [{ "sec-fetch-site": "same-site", origin: "https://sub.example.com" }, 403],
    [{ "sec-fetch-site": "cross-site", origin: "https://example.com" }, 403],
    [{ origin: "https://example.com:8443" }, 403],
    [{ origin: "https://example.com.other.example" }, 403],
    [{ origin: "null" }, 403],
  ])("a request with %j answers %i", async (headers, status) => {
    const app = await appWith({ ...bank(), ...settingsFile({ trustedOrigins: ["https://friend.example"] }) });
    for (const method of ["POST", "DELETE"]) {
      expect(
        (await app.send({ method, url: "/bank/pay", headers: { host: "example.com", ...headers } }))
          .statusCode,
      ).toBe(status);
    }
  });

  it("a link from another site works, and a form has no token and sets no cookie", async () => {
    const { statusCode, body, cookies } = await (
      await appWith(bank())
    ).get("/bank/form", { "sec-fetch-site": "cross-site" });
    expect([statusCode, body.includes("authenticityToken"), cookies]).toEqual([200, false, []]);
  });
});

describe("protectsFromForgery", () => {
  const tokenOf = async (visitor) => /value="([\w-]{80,})"/.exec((await visitor.get("/bank/form")).body)?.[1];

  it("takes the visitor's own token, from the form or a header", async () => {
    const ann = (await appWith(bank("this.protectsFromForgery({ only: 'pay' });"))).visitor();
    const [first, second] = [await tokenOf(ann), await tokenOf(ann)];
    expect(first).not.toBe(second);
    expect((await ann.post("/bank/pay", { authenticityToken: first })).body).toBe("paid");
    expect((await ann.post("/bank/pay", {}, { "x-csrf-token": second })).body).toBe("paid");
    expect((await ann.post("/bank/hook")).body).toBe("hooked");
  });

  it("refuses none, a broken one, another visitor's, and one from before signing in", async () => {
    const app = await appWith(bank("this.protectsFromForgery();"));
    const ann = app.visitor();
    const old = await tokenOf(ann);
    await ann.get("/bank/sign-in");
    await tokenOf(ann);
    for (const form of [
      "",
      "authenticityToken=x",
      "authenticityToken[a]=x",
      `authenticityToken=${await tokenOf(app.visitor())}`,
      `authenticityToken=${old}`,
    ]) {
      expect(await ann.post("/bank/pay", form)).toMatchObject({
        statusCode: 403,
        body: expect.stringContaining("Wheels.InvalidAuthenticityToken"),
      });
    }
  });

  it("aborts with an empty body, or lets other sites post", async () => {
    const app = await appWith(
      bank(
        `this.protectsFromForgery({ with: "abort" }); this.protectsFromForgery({ with: "ignore", only: "hook" });`,
      ),
    );
    expect(await app.post("/bank/pay")).toMatchObject({ statusCode: 403, body: "" });
    expect((await app.post("/bank/hook", {}, { "sec-fetch-site": "cross-site" })).body).toBe("hooked");
  });
});

describe("CORS", () => {
  const origin = "https://app.example";
  const preflight = {
    method: "OPTIONS",
    url: "/bank/pay",
    headers: { origin, "access-control-request-method": "PUT" },
  };
  const allowed = (response) => response.headers["access-control-allow-origin"];

  it("is off by default", async () => {
    const app = await appWith(bank());
    expect([allowed(await app.get("/bank/pay", { origin })), allowed(await app.send(preflight))]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it("lets all origins read, but trusts none of them to write", async () => {
    const app = await appWith({ ...bank(), ...settingsFile({ allowCorsRequests: true }) });
    expect(allowed(await app.get("/bank/pay", { origin }))).toBe("*");
    expect((await app.post("/bank/pay", {}, { origin })).statusCode).toBe(403);
  });

  it("admits and trusts the listed origins, with the listed methods and headers", async () => {
    const app = await appWith({
      ...bank(),
      ...settingsFile({
        allowCorsRequests: true,
        accessControlAllowOrigin: [origin],
        accessControlAllowMethods: ["PUT"],
        accessControlAllowHeaders: ["X-Key"],
        accessControlAllowCredentials: true,
      }),
    });
    expect(await app.send(preflight)).toMatchObject({
      statusCode: 204,
      headers: {
        "access-control-allow-origin": origin,
        "access-control-allow-methods": "PUT",
        "access-control-allow-headers": "X-Key",
        "access-control-allow-credentials": "true",
      },
    });
    expect((await app.post("/bank/pay", {}, { origin })).body).toBe("paid");
    expect(allowed(await app.get("/bank/pay", { origin: "https://other.example" }))).toBeUndefined();
  });
});
