import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, page, routesFile, settingsFile } from "../support/sources.ts";
import { pieces, textsFor } from "./target.ts";

const app = await startApp({
  env: { WHEELS_ENV: "production" },
  files: {
    "public/images/a.png": "",
    "app/files/a.txt": "text",
    ...settingsFile({
      obfuscateUrls: true,
      flashStorage: "cookie",
      trustedProxies: ["loopback"],
      allowCorsRequests: true,
    }),
    ...routesFile(`map.resources("boats");`),
    ...page(
      "boats/index",
      `<h.FlashMessages /><h.LinkTo action="show" key={h.params.key ?? 1}>Go</h.LinkTo>`,
    ),
    ...controller(
      "Boats",
      `static init() { this.provides("html", "json", "xml", "csv"); this.caches({ action: "index" }); }
       index() { this.session.seen = this.cookies.get("a"); }
       show() { return this.renderWith(this.params, { action: "index" }); }
       create() { return this.show(); }
       edit() { return this.sendFile({ file: this.param("key"), name: this.param("a") }); }
       update() { return this.redirectTo({ back: true, action: "show", key: this.params.key, params: { a: this.param("a") } }); }`,
    ),
  },
});
afterAll(app.close);

const textOf = (list, length) => textsFor({ name: "", pieces: pieces(list), read() {} }, length);
const header = (list) => textOf(list, 6).map((text) => text.replace(/[^ -~\xa0-\xff]/g, ""));
const PART = '--b\r\nContent-Disposition: form-data; name="a"';

const requests = fc.record({
  method: fc.constantFrom("GET", "GET", "HEAD", "POST", "POST", "PUT", "DELETE", "OPTIONS"),
  url: fc
    .tuple(
      fc.constantFrom("/", "/boats", "/boats/", "/boats/a/edit", "/images/", "/index.cfm?controller=boats&"),
      textOf("/¦?¦&¦a=¦key=¦format=¦.json¦.xml¦.csv¦a.png¦..¦%¦%00¦%FF¦%ED%A0%80¦[¦]¦[]¦;", 5),
    )
    .map(([start, rest]) => start + rest.replace(/[^!-~]|\\/g, "").replace(/^\/+/, "")),
  headers: fc.record(
    {
      cookie: header(
        "wheels_session=¦wheels_flash=¦a=¦;¦=¦%¦%FF¦v1.¦AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA",
      ),
      accept: header("text/csv¦application/json¦*/*¦,¦;q=¦/"),
      range: header("bytes=¦-¦,¦1¦99999999999999999999"),
      referer: header("http://¦localhost¦:¦[¦/¦%¦@"),
      host: header("localhost¦:¦[¦]¦%¦@¦99999"),
      "x-forwarded-proto": header("https¦,¦:"),
      "x-forwarded-for": header("1.2.3.4¦,¦::"),
      "if-modified-since": header("Mon, ¦01 Jan ¦GMT"),
    },
    { requiredKeys: [] },
  ),
  body: fc.oneof(
    fc.tuple(
      fc.constant("application/x-www-form-urlencoded"),
      textOf("a¦key¦=¦&¦[¦]¦[]¦%¦%FF¦_method=put&", 8),
    ),
    fc.tuple(
      fc.constant("application/json"),
      textOf('{"a":¦{"key":¦}¦"\\ud800"}¦null}¦[1]}¦{}}¦1e999}¦[¦]', 3),
    ),
    fc.tuple(
      fc.constant("multipart/form-data; boundary=b"),
      textOf(
        `${PART}¦${PART}\r\n\r\n1\r\n¦${PART}; filename="f"\r\n\r\n1\r\n¦--b\r\n¦\r\n¦\r\n\r\n¦--b--\r\n¦; filename*=¦Content-Disposition: form-data`,
        6,
      ),
    ),
    fc.tuple(
      header("multipart/form-data¦application/json¦text/plain¦; charset=¦; boundary=¦utf-16¦;¦/"),
      textOf("a=1¦{}", 2),
    ),
  ),
});

it("answers no URL, header, cookie or body with a server error", async () => {
  const seen = new Set<number>();
  const property = fc.asyncProperty(requests, async ({ body: [type, payload], headers, ...request }) => {
    const hasBody = !["GET", "HEAD"].includes(request.method);
    const { statusCode } = await app.send({
      ...request,
      headers: { ...headers, ...(hasBody && { "content-type": type }) },
      payload: hasBody ? payload : undefined,
    });
    seen.add(statusCode);
    expect([statusCode < 500, app.logs.splice(0)]).toEqual([true, []]);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_REQUESTS ?? 600), timeout: 20_000 });
  expect([...seen]).toEqual(expect.arrayContaining([200, 303, 400, 404, 405]));
});
