import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { controller } from "../support/sources.ts";
import { deploy, eventually } from "./processes.ts";

const MEGABYTE = 1024 * 1024;
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data; boundary=b";
const FILE_HEAD = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n';

const files = controller(
  "Inbox",
  `async hold() { await gate(); return this.renderNothing(); }
   index() { return this.renderText(JSON.stringify(this.params.a) ?? ""); }
   env() { return this.renderText(process.env.GREETING); }
   async digest() {
     const hash = createHash("sha256");
     for await (const chunk of createReadStream(this.params.file.path)) hash.update(chunk);
     return this.renderText(hash.digest("hex"));
   }`,
  `import { createHash } from "node:crypto";
   import { createReadStream } from "node:fs";
   import { gate } from "../gate";`,
);

const post = (server, action, type, body) =>
  server.send(`/inbox/${action}`, {
    method: "POST",
    headers: { "content-type": type },
    body,
    duplex: "half",
  });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

it("stays within a heap of 256 MB on the costliest bodies that the default limits let in or refuse", async () => {
  const server = await (await deploy(files)).start();
  expect((await post(server, "index", FORM, "a[999999999]=x")).body).toBe('{"999999999":"x"}');

  const refused = [
    [FORM, "a&".repeat(MEGABYTE), 413, "10000 fields"],
    [FORM, times(9000, (index) => `a${index}${"[1000]".repeat(32)}=`).join("&"), 413, "10000 fields"],
    [FORM, `a${"[]".repeat(MEGABYTE - 2)}=`, 400, "32 levels"],
    ["application/json", `[${"{},".repeat(690_000)}{}]`, 413, "10000 fields"],
    ["application/json", "[".repeat(MEGABYTE) + "]".repeat(MEGABYTE), 400, "32 levels"],
  ] as const;
  for (const [type, body, status, limit] of refused) {
    expect(await post(server, "index", type, body)).toMatchObject({
      status,
      body: expect.stringContaining(limit),
    });
  }

  const admitted = [
    [FORM, times(10_000, (index) => `a${index}[1000]=${"x".repeat(190)}`).join("&")],
    ["application/json", JSON.stringify(times(9999, () => ({ 1000: "x".repeat(190) })))],
  ];
  const held = times(16, (index) => post(server, "hold", admitted[index % 2][0], admitted[index % 2][1]));
  await eventually(async () => expect(await server.ask("waiting")).toBe(16));
  await server.get("/probe/open");
  expect((await Promise.all(held)).map(({ status }) => status)).toEqual(Array(16).fill(200));
});

it("takes a file of 100 MB byte for byte", async () => {
  const server = await (await deploy(files)).start();
  // It ends in what nearly is the boundary.
  const block = Buffer.concat([randomBytes(MEGABYTE - 5), Buffer.from("\r\n--a")]).fill(
    "\r\n\0\xff",
    0,
    64,
    "latin1",
  );
  const blocks = Array(100).fill(block);
  const digest = blocks.reduce((hash, each) => hash.update(each), createHash("sha256")).digest("hex");
  const body = Readable.from([Buffer.from(FILE_HEAD), ...blocks, Buffer.from("\r\n--b--\r\n")]);
  expect((await post(server, "digest", MULTIPART, body)).body).toBe(digest);
});

it.each([
  ["a body that only announces its size", FORM, "", 0, "2097152 bytes"],
  ["a file", MULTIPART, FILE_HEAD, 100 * MEGABYTE + 1, "104857600 bytes"],
  [
    "a text part",
    MULTIPART,
    '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n',
    2 * MEGABYTE,
    "2097152 bytes",
  ],
])("refuses %s without waiting for the rest, and hangs up", async (_, type, start, length, limit) => {
  const app = await deploy(files);
  const socket = connect((await app.start()).port, "127.0.0.1");
  let response = "";
  socket.on("data", (data) => (response += data));
  socket.write(
    `POST /inbox HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000000\r\nContent-Type: ${type}\r\n\r\n${start}`,
  );
  socket.write(Buffer.alloc(length));
  await once(socket, "close");
  expect(response).toMatch(new RegExp(`^HTTP/1.1 413 .*${limit}`, "s"));
  expect(await app.temporaryFiles()).toEqual([]);
});

it.each([
  ["Notepad", Buffer.from("\uFEFFGREETING=blå#1\r\n")],
  ["PowerShell", Buffer.from("\uFEFFGREETING=blå#1\r\n", "utf16le")],
  ["a Unix editor", Buffer.from("GREETING=blå#1\n")],
])("reads a .env from %s, which `fastify start` has already had Node read", async (_, content) => {
  const server = await (await deploy({ ...files, ".env": content })).start();
  expect((await server.get("/inbox/env")).body).toBe("blå#1");
});
