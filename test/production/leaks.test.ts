import { once } from "node:events";
import { connect } from "node:net";
import { expect, it } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { controller, eventFile, layoutFile, page, settingsFile } from "../support/sources.ts";
import { deploy, eventually } from "./processes.ts";
import { shop } from "./shop.ts";

const files = {
  "app/files/large.bin": Buffer.alloc(40_000_000),
  ...controller(
    "Files",
    `static init() {
       this.filters({ through: () => { throw new Error("Oops"); }, type: "after", only: "thenFail" });
       this.filters({ through: (c) => c.renderText("instead"), type: "after", only: "thenReplace" });
     }
     index() { return this.sendFile({ file: "large.bin" }); }
     thenFail() { return this.index(); }
     thenReplace() { return this.index(); }
     async late() { await gate(); return this.index(); }
     take() { console.log("taken"); return this.renderNothing(); }`,
    `import { gate } from "../gate";`,
  ),
};

async function rawRequest(server, text) {
  const socket = connect(server.port, "127.0.0.1").on("error", () => {});
  await once(socket, "connect");
  socket.write(text);
  return socket;
}

it("keeps nothing of an upload whose sender leaves, and runs no action", async () => {
  const app = await deploy(files);
  const server = await app.start();
  const before = await server.ask("files");
  const head = (type) =>
    `POST /files/take HTTP/1.1\r\nHost: a\r\nContent-Length: 999999\r\nContent-Type: ${type}\r\n\r\n`;
  const part = `--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n${"x".repeat(70_000)}`;
  const upload = head("multipart/form-data; boundary=b") + part;
  const sockets = await Promise.all(
    [
      upload,
      upload,
      `${upload}\r\n${part}`,
      `${head("application/x-www-form-urlencoded; charset=latin1")}a=1`,
    ].map((text) => rawRequest(server, text)),
  );
  await eventually(async () => expect(await server.ask("files")).toBe(before + 3));
  expect(await app.temporaryFiles()).toHaveLength(3);

  sockets.pop()?.destroy();
  sockets.pop()?.end();
  for (const socket of sockets) socket.resetAndDestroy();
  await eventually(async () =>
    expect([await server.ask("files"), await app.temporaryFiles()]).toEqual([before, []]),
  );
  expect(await server.stop("SIGTERM")).toBe(0);
  expect(server.output()).toBe("");
});

it("closes a file whose download is left, or never starts", async () => {
  const server = await (await deploy(files)).start();
  const before = await server.ask("files");
  const download = (action) => rawRequest(server, `GET /files/${action} HTTP/1.1\r\nHost: a\r\n\r\n`);
  const sockets = await Promise.all(["index", "index", "late"].map(download));
  await eventually(async () =>
    expect([await server.ask("files"), await server.ask("waiting")]).toEqual([before + 2, 1]),
  );

  for (const socket of sockets) socket.destroy();
  await eventually(async () => expect(await server.ask("files")).toBe(before));
  await server.get("/probe/open");
  expect((await server.get("/files/then-fail")).status).toBe(500);
  expect((await server.get("/files/then-replace")).body).toBe("instead");
  expect((await server.send("/files", { method: "HEAD" })).status).toBe(200);
  await eventually(async () => expect(await server.ask("files")).toBe(before));
});

it.each(databaseKinds)(
  "leaves no transaction, connection or upload behind an exception, on %s",
  async (kind) => {
    const fail = `(() => { throw new Error("Oops: a secret"); })()`;
    const members = `
    static init() {
      this.filters({ through: (c) => c.write(() => ${fail}), only: "inFilter" });
    }
    private write(then) { return wheels.transaction(async () => { await Order.create({ name: "lost" }); await then(); }); }
    inFilter() {}
    inView() { return this.write(() => this.renderPage({ action: "broken", returnAs: "string" })); }
    inLayout() { return this.write(() => this.renderPage({ action: "fine", layout: "frame", returnAs: "string" })); }`;
    const app = await deploy(
      {
        ...shop(members),
        // The one connection is missed at once if it is not given back.
        ...settingsFile({ databasePoolSize: 1 }),
        ...page("orders/broken", `{${fail}}`),
        ...page("orders/fine", "Fine"),
        ...layoutFile("orders/frame", `<h.ContentForLayout />{${fail}}`),
        ...eventFile("onError", `() => ${fail}`),
      },
      { DATABASE_URL: await scratchUrl(kind) },
    );
    const server = await app.start();
    await server.get("/orders");
    const before = await server.ask("files");

    for (const action of ["in-filter", "in-view", "in-layout", "broken"]) {
      const body = new FormData();
      body.append("file", new File(["x"], "x"));
      const response = await server.send(`/orders/${action}`, { method: "POST", body });
      expect([response.status, response.body.includes("Oops")]).toEqual([500, false]);
    }
    await eventually(() => expect(server.output().match(/"msg":"The onError page failed/g)).toHaveLength(4));
    expect(server.output().match(/"msg":"Oops/g)).toHaveLength(4);
    expect((await server.post("/orders/create", { "order[name]": "kept" })).status).toBe(201);
    expect((await server.get("/orders")).body).toBe('[["kept",0]]');
    expect([await server.ask("files"), await app.temporaryFiles()]).toEqual([before, []]);
    expect(await server.stop("SIGTERM")).toBe(0);
  },
);
