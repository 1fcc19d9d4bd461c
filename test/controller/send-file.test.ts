import { symlink } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...controller("Get", `index() { return this.sendFile(JSON.parse(this.param("options"))); }`),
    "app/files/report.pdf": "0123456789",
    "app/files/sub/100% ø.jpg": "photo",
    "app/files/data.unheard-of": "data",
    "app/files/upload": "upload",
    "app/files/twin.txt": "one",
    "app/files/twin.csv": "two",
    "app/files-private/key.txt": "secret",
    "exports/list.txt": "list",
  },
});
await symlink(join(app.root, "app/files-private/key.txt"), join(app.root, "app/files/link.txt"));
afterAll(app.close);

const download = (options, headers = {}) =>
  app.get(`/get?options=${encodeURIComponent(JSON.stringify(options))}`, headers);

it.each([
  [{ file: "report.pdf" }, "0123456789", "application/pdf", "attachment; filename=report.pdf"],
  [
    { file: "report", name: "my report.txt", disposition: "inline" },
    "0123456789",
    "application/pdf",
    'inline; filename="my report.txt"',
  ],
  [{ file: "report.pdf", type: "text/x-own" }, "0123456789", "text/x-own", "attachment; filename=report.pdf"],
  [{ file: "data" }, "data", "application/octet-stream", "attachment; filename=data.unheard-of"],
  [{ file: "sub/100% ø.jpg" }, "photo", "image/jpeg", "filename*=UTF-8''100%25%20%C3%B8.jpg"],
  [
    { file: "report.pdf", name: 'a"\r\nX: ../b' },
    "0123456789",
    "application/pdf",
    'attachment; filename="a\\"__X: .._b"',
  ],
  [
    { file: "list.txt", directory: "../../exports" },
    "list",
    "text/plain; charset=utf-8",
    "attachment; filename=list.txt",
  ],
])("sends %j", async (options, body, type, disposition) => {
  const response = await download(options);
  expect([response.body, response.headers["content-type"]]).toEqual([body, type]);
  expect(response.headers["content-disposition"]).toContain(disposition);
});

it.each([
  [{ file: "upload", name: "scan.PDF" }, "application/pdf"],
  [{ file: "upload", name: "notes.txt" }, "text/plain; charset=utf-8"],
  [{ file: "upload", name: "photo.png", disposition: "inline" }, "image/png"],
  [{ file: "data", name: "scan.pdf" }, "application/pdf"],
  [{ file: "upload", name: "scan.pdf", type: "text/x-own" }, "text/x-own"],
  [{ file: "upload", name: "html" }, "application/octet-stream"],
  [{ file: "upload", name: "page.html" }, "text/html; charset=utf-8"],
  [{ file: "upload", name: "page.html", disposition: "inline" }, "application/octet-stream"],
  [{ file: "upload", name: "drawing.svg", disposition: "inline" }, "application/octet-stream"],
])("takes the type of %j from its name, unless a browser would run it", async (options, type) => {
  expect((await download(options)).headers["content-type"]).toBe(type);
});

it.each([
  "missing",
  "twin",
  "sub",
  "",
  "link.txt",
  "../files-private/key.txt",
  "sub/../../server.js",
  "..\\server.js",
  "%2e%2e/server.js",
  "a\0b",
  "x".repeat(5000),
])("answers 404 for the name %#", async (file) => {
  expect(await download({ file })).toMatchObject({
    statusCode: 404,
    body: expect.stringContaining("Wheels.FileNotFound"),
  });
});

it("does not take an absolute path as one", async () => {
  expect((await download({ file: join(app.root, "app/server.js") })).statusCode).toBe(404);
});

it("answers ranges and conditional requests", async () => {
  const file = { file: "report.pdf" };
  expect(await download(file, { range: "bytes=2-4" })).toMatchObject({
    statusCode: 206,
    body: "234",
    headers: { "content-range": "bytes 2-4/10" },
  });
  expect((await download(file, { range: "bytes=20-" })).statusCode).toBe(416);
  const { etag } = (await download(file)).headers;
  expect(await download(file, { "if-none-match": etag })).toMatchObject({ statusCode: 304, body: "" });
});

it.each(["/files/report.pdf", "/app/files/report.pdf"])("does not serve %s", async (url) => {
  expect((await app.get(url)).statusCode).toBe(404);
});
