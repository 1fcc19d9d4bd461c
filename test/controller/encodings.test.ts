import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { afterAll, describe, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, routesFile, settingsFile } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...settingsFile({ obfuscateUrls: true }),
    ...routesFile(`map.resources("boats");`),
    ...controller("Echo", `index() { return this.renderText(JSON.stringify(this.params.v)); }`),
    ...controller(
      "Boats",
      `static init() { this.provides("html", "json"); }
       show() { return this.renderWith({ key: this.params.key }); }
       byRegion() { return this.renderText("region " + this.params.key); }`,
    ),
  },
});
afterAll(app.close);

const FORM = "application/x-www-form-urlencoded";
const bytes = (text) => Buffer.from(text, "latin1");
const post = (type, payload) =>
  app.send({ method: "POST", url: "/echo", headers: { "content-type": type }, payload });
const declaring = (charset) => `\r\nContent-Type: text/plain; charset=${charset}`;
const multipart = (parameters, ...parts) =>
  post(
    `multipart/form-data; boundary=b${parameters}`,
    bytes(
      parts
        .map(
          ([name, value, more = ""]) =>
            `--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`,
        )
        .join("") + "--b--\r\n",
    ),
  );

describe.each([
  ["UTF-8", "\xf0\x9f\x9a\xa4 e\xcc\x81", "🚤 e\u0301"],
  ["ISO-8859-1", "S\xf8n & bl\xe5", "Søn & blå"],
  ["windows-1252", "\x93\x805\x94", "“€5”"],
  ["windows-1251", "\xc4\xe0", "Да"],
  ["Shift_JIS", "\x93\xfa\x95\x5c", "日表"],
])("text in %s", (charset, raw, text) => {
  const escaped = bytes(raw).toString("hex").replace(/../g, "%$&");

  it.each([
    ["a form's header", () => post(`${FORM}; charset=${charset}`, `v=${escaped}`)],
    [
      "that of a form left unescaped",
      () => post(`${FORM};CHARSET="${charset}"`, bytes(`v=${raw.replace("&", "%26")}`)),
    ],
    ["a form's _charset_", () => post(FORM, `v=${escaped}&_charset_=${charset}`)],
    ["a query's _charset_", () => app.get(`/echo?v=${escaped}&_charset_=${charset}`)],
    ["a multipart header", () => multipart(`; charset=${charset}`, ["v", raw])],
    ["a multipart _charset_", () => multipart("", ["v", raw], ["_charset_", charset])],
    ["its own part", () => multipart("; charset=koi8-r", ["a", ""], ["v", raw, declaring(charset)])],
    ["a JSON body's header", () => post(`application/json; charset=${charset}`, bytes(`{"v":"${raw}"}`))],
  ])("is read when declared by %s", async (_, send) => {
    expect((await send()).json()).toBe(text);
  });
});

it.each([1, 7, 64, 4096])(
  "reads each part in its own character set, from chunks of %i bytes",
  async (size) => {
    const named = (name) => `Content-Disposition: form-data; name="${name}"`;
    const parts = [
      [`${named("file")}; filename="a"${declaring("binary")}`, `${named("v")}${declaring("koi8-r")}\r\n\r\n`],
      ["Content-Type: text/plain; charset=koi8-r", "no field"],
      [`content-type: text/plain;\r\n CHARSET="windows-1251"\r\n${named("v")}`, "\xc4\xe0"],
      [`${named("v")}; note="; charset=koi8-r"`, "\xc3\xb8"],
      [named("v") + declaring("latin1"), "\xf8"],
    ];
    const body = bytes(`${parts.map((part) => `--a b\r\n${part.join("\r\n\r\n")}\r\n`).join("")}--a b--\r\n`);
    async function* chunks() {
      for (let at = 0; at < body.length; at += size) yield await setImmediate(body.subarray(at, at + size));
    }
    const response = await post('multipart/form-data; boundary="a b"', Readable.from(chunks()));
    expect(response.json()).toEqual(["Да", "ø", "ø"]);
  },
);

it("refuses a body in which a skipped part would lend its character set to the next", async () => {
  const response = await multipart("", ["a\nb", "1", declaring("koi8-r")], ["v", "\xc3\xb8"]);
  expect([response.statusCode, response.body]).toEqual([400, expect.stringContaining("headers")]);
});

describe("JSON", () => {
  const json = '{\r\n  "v": "Søn 🚤"\r\n}\r\n';
  const utf16 = (text) => Buffer.from(text, "utf16le");

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${json}`)],
    ["UTF-16LE with a mark", utf16(`\uFEFF${json}`)],
    ["UTF-16BE with a mark", utf16(`\uFEFF${json}`).swap16()],
    ["UTF-16LE", utf16(json)],
    ["UTF-16BE", utf16(json).swap16()],
  ])("is read from %s, whatever the header says", async (_, payload) => {
    expect((await post("Application/JSON; charset=utf-8", payload)).json()).toBe("Søn 🚤");
  });

  it("keeps every digit of an integer that a number cannot hold", async () => {
    const response = await post(
      "application/json",
      '{"v":[9007199254740993,9007199254740991,"\\"9007199254740993",0.12345678901234568]}',
    );
    expect(response.json()).toEqual([
      "9007199254740993",
      9007199254740991,
      '"9007199254740993',
      0.12345678901234568,
    ]);
  });
});

it("keeps a replacement character that was really sent", async () => {
  expect((await post(FORM, "v=%EF%BF%BD")).json()).toBe("\uFFFD");
  expect((await multipart("", ["v", "\xef\xbf\xbd"])).json()).toBe("\uFFFD");
});

it.each([
  ["a form", () => post(FORM, "v=S%F8n")],
  ["an unescaped form", () => post(FORM, bytes("v=S\xf8n"))],
  ["a query", () => app.get("/echo?v=S%F8n")],
  ["a multipart form", () => multipart("", ["v", "S\xf8n"])],
  ["the part after a declared one", () => multipart("", ["a", "", declaring("latin1")], ["v", "S\xf8n"])],
  ["JSON", () => post("application/json", bytes('{"v":"S\xf8n"}'))],
])("refuses %s that is not UTF-8, when the request does not say what it is", async (_, send) => {
  const response = await send();
  expect(response.statusCode).toBe(400);
  expect(response.body).toContain("is not valid UTF-8");
});

it.each([
  ["a form", () => post(`${FORM}; charset=klingon`, "v=1")],
  ["a part", () => multipart("", ["v", "1", declaring("klingon")])],
])("names a character set of %s that it does not know", async (_, send) => {
  const response = await send();
  expect(response.statusCode).toBe(415);
  expect(response.body).toContain("klingon");
});

it.each([
  "/boats/a01b1.json",
  "/boats/by-region/a01b1",
  "/index.cfm/boats/by-region/a01b1",
  "/index.cfm?controller=boats&action=by-region&key=a01b1",
])("gives the same answer for %s in capitals", async (url) => {
  const [lower, upper] = [await app.get(url), await app.get(url.toUpperCase())];
  expect(lower.body).toContain("42");
  expect([upper.statusCode, upper.body]).toEqual([200, lower.body]);
});
