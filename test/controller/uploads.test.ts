import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, routesFile, settingsFile } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...settingsFile({ maximumFileSize: 3_000_000, maximumUploadSize: 3_500_000 }),
    ...routesFile(`map.patch({ pattern: "photo", to: "photos#echo" });`),
    ...controller(
      "Photos",
      `echo() { return this.renderText(JSON.stringify(this.params)); }
       async keep() {
         await this.params.photo.file.saveAs(import.meta.dirname + "/../files/kept/" + this.params.key);
         return this.renderText((await this.params.photo.file.read()).length + " " + (this.params.photo.file instanceof wheels.UploadedFile));
       }
       fail() { this.reply.header("x-path", this.params.file.path); throw new Error("Oops"); }`,
    ),
  },
});
afterAll(app.close);

function upload(url, fields) {
  const payload = new FormData();
  for (const [name, value] of fields) payload.append(name, value);
  return app.send({ method: "POST", url, payload });
}

it("nests files among the other fields, and removes them after the request", async () => {
  const response = await upload("/photos/echo", [
    ["photo[title]", "Søn"],
    ["photo[public]($checkbox)", "0"],
    ["photo[files][]", new File(["abc"], "../blåbær.png", { type: "image/png" })],
  ]);
  const { photo } = response.json();
  expect(photo).toMatchObject({
    title: "Søn",
    public: "0",
    files: [{ name: "blåbær.png", type: "image/png", size: 3 }],
  });
  expect(existsSync(dirname(photo.files[0].path))).toBe(false);
});

it("saves a file byte for byte, and never over another", async () => {
  const bytes = randomBytes(2_500_000);
  expect((await upload("/photos/keep/a", [["photo[file]", new File([bytes], "a.bin")]])).body).toBe(
    "2500000 true",
  );
  expect((await upload("/photos/keep/a", [["photo[file]", new File(["other"], "a.bin")]])).statusCode).toBe(
    500,
  );
  expect((await readFile(join(app.root, "app/files/kept/a"))).equals(bytes)).toBe(true);
});

it("removes the files when the action throws", async () => {
  const response = await upload("/photos/fail", [["file", new File(["x"], "x")]]);
  expect(response.headers["x-path"]).toContain("wheels-upload-");
  expect(existsSync(String(response.headers["x-path"]))).toBe(false);
});

it("leaves out a file field that was left empty", async () => {
  const part =
    'Content-Disposition: form-data; name="file"; filename=""\r\nContent-Type: application/octet-stream';
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  const response = await app.send({
    method: "POST",
    url: "/photos/echo",
    headers,
    payload: `--b\r\n${part}\r\n\r\n\r\n--b--\r\n`,
  });
  expect(response.json()).toEqual({ controller: "photos", action: "echo" });
});

it("obeys _method", async () => {
  expect((await upload("/photo", [["_method", "patch"]])).statusCode).toBe(200);
});

it.each([
  ["one file", [["a", new File([Buffer.alloc(3_000_001)], "a")]], "maximumFileSize"],
  [
    "files together",
    ["a", "b"].map((name) => [name, new File([Buffer.alloc(2_000_000)], name)]),
    "maximumUploadSize",
  ],
  ["text", [["a", "x".repeat(2_100_000)]], "maximumBodySize"],
  ["fields", Array.from({ length: 10_001 }, () => ["a[]", ""]), "maximumFields"],
])("refuses %s over the limit, rather than cut it short", async (_, fields, limit) => {
  const response = await upload("/photos/echo", fields);
  expect(response.statusCode).toBe(413);
  expect(response.body).toContain(limit);
});
