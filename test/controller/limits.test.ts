import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, settingsFile } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...settingsFile({ maximumBodySize: 200, maximumFields: 4, maximumFieldDepth: 2, maximumFileSize: 300 }),
    ...controller("Inbox", `index() { return this.renderNothing(); }`),
  },
  env: { WHEELS_ENV: "production" },
});
afterAll(app.close);

const post = (payload, headers = {}) => app.send({ method: "POST", url: "/inbox", payload, headers });
const fields = (count) => Array.from({ length: count }, (_, index) => [`f${index}`, "1"]);
const nested = (depth) => (depth === 0 ? { a: 1 } : { a: nested(depth - 1) });

function upload(entries) {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return post(form);
}

it.each([
  ["a form's bytes", "maximumBodySize", 200, 413, (n) => app.post("/inbox", "a".repeat(n))],
  ["JSON's bytes", "maximumBodySize", 200, 413, (n) => post({ a: "a".repeat(n - 8) })],
  ["other bytes", "maximumBodySize", 200, 413, (n) => post("a".repeat(n), { "content-type": "text/xml" })],
  ["a form's fields", "maximumFields", 4, 413, (n) => app.post("/inbox", Object.fromEntries(fields(n)))],
  ["a query's fields", "maximumFields", 4, 413, (n) => app.get(`/inbox?${"a&".repeat(n)}`)],
  ["multipart fields", "maximumFields", 4, 413, (n) => upload(fields(n))],
  ["JSON's values", "maximumFields", 4, 413, (n) => post({ a: Array(n).fill(1) })],
  ["JSON's groups", "maximumFields", 4, 413, (n) => post(Array(n - 1).fill({}))],
  [
    "a form's groups",
    "maximumFields",
    4,
    413,
    (n) => app.post("/inbox", `a[b][c]&d[e][f]${"&g[h]".repeat(n - 4)}`),
  ],
  ["a form's depth", "maximumFieldDepth", 2, 400, (n) => app.post("/inbox", `a${"[a]".repeat(n)}=1`)],
  ["JSON's depth", "maximumFieldDepth", 2, 400, (n) => post(nested(n))],
  ["a file's bytes", "maximumFileSize", 300, 413, (n) => upload([["a", new File([Buffer.alloc(n)], "a")]])],
])("takes %s up to %s, and names it to the visitor past that", async (_, setting, limit, status, send) => {
  expect((await send(limit)).statusCode).toBe(200);
  const refusal = await send(limit + 1);
  expect(refusal.statusCode).toBe(status);
  expect(refusal.body).toMatch(new RegExp(` ${limit} .*${setting}`));
  expect(app.logs).toEqual([]);
});
