import cookie from "@fastify/cookie";
import multipart from "@fastify/multipart";
import Fastify from "fastify";
import { afterAll, expect, test } from "vitest";
import { Visitor } from "../../framework/testing/visitor.ts";

const server = Fastify();
await server.register(cookie);
await server.register(multipart);
server.addContentTypeParser(
  "application/x-www-form-urlencoded",
  { parseAs: "string" },
  async (_, text) => text,
);
server.get("/page", ({ query }, reply) => reply.type("text/html").send(Object(query).html));
server.all("/echo", ({ method, url, body, cookies, ip }) => ({ method, url, body, cookies, ip }));
server.post("/upload", async (request) => String(await (await request.file())?.toBuffer()));
server.all("/to", ({ query }, reply) =>
  reply.setCookie("seen", "a b;").redirect(Object(query).url, Number(Object(query).status)),
);
server.get("/forget", (_, reply) => reply.clearCookie("seen").send());
server.get("/loop", (_, reply) => reply.redirect("/loop"));
afterAll(() => server.close());

const pageWith = (html) => new Visitor(server).get(`/page?html=${encodeURIComponent(html)}`);
const formWith = (controls) =>
  pageWith(`<form method="post" action="/echo">${controls}<button>Go</button></form>`);
const sent = async (controls, fields = {}) => {
  const page = await (await formWith(controls)).submit("Go", fields);
  return [...new URLSearchParams(Object(page.json()).body)].map((field) => field.join("="));
};

const CONTROLS = `
  <label for="t">Title<input id="t" name="title" value="a &amp; b"></label>
  <label>Body<textarea name="body">\n&lt;x&gt;\n y</textarea></label>
  <label><input type="checkbox" name="live" value="1" checked>Live</label><input type="hidden" name="live($checkbox)" value="0">
  <label>Size<select name="size"><option value="s">Small</option><option>Large</option></select></label>
  <select name="tags[]" multiple><option value="1">One</option><option value="2">Two</option></select>
  <label><input type="radio" name="side" value="l" checked>Left</label><label><input type="radio" name="side" value="r">Right</label>
  <input name="off" value="x" disabled><input type="submit" name="other" value="Other">`;

test("sends a form as the page has it", async () => {
  expect(await sent(CONTROLS)).toEqual([
    "title=a & b",
    "body=<x>\n y",
    "live=1",
    "live($checkbox)=0",
    "size=s",
    "side=l",
  ]);
});

test("enters fields by label or name, and choices by text or value", async () => {
  const fields = { Title: 7, body: "é", Live: false, Size: "Large", "tags[]": [1, "Two"], Right: true };
  expect(await sent(CONTROLS, fields)).toEqual([
    "title=7",
    "body=é",
    "live($checkbox)=0",
    "size=Large",
    "tags[]=1",
    "tags[]=2",
    "side=r",
  ]);
});

test.each([
  [{ Titel: "x" }, "no field `Titel`. Did you mean `Title`?"],
  [{ off: "x" }, "no field `off`"],
  [{ Size: "Enormous" }, "no choice `Enormous`. Use one of `Small`, `Large`."],
  [{ Title: true }, "takes text or a number"],
])("refuses %j, which no visitor could enter", async (fields, message) => {
  await expect(sent(CONTROLS, fields)).rejects.toThrow(message);
});

test("presses the named button, and sends a GET form in the query and a file as multipart", async () => {
  const page = await pageWith(`
    <form action="/echo?old=1"><input name="q"><input type="submit" name="do" value="Find"></form>
    <form action="/upload" method="post" enctype="multipart/form-data"><input type="file" name="f"><button>Send</button></form>`);
  expect((await page.submit("Find", { q: "a b" })).url).toBe("/echo?q=a+b&do=Find");
  expect((await page.submit("Send", { f: new File(["hello"], "a.txt") })).body).toBe("hello");
  await expect(page.submit("Fnd")).rejects.toThrow("(status 200) has no button `Fnd`. Did you mean `Find`?");
});

test("reads text as it shows, and follows links", async () => {
  const page = await pageWith(
    `<!DOCTYPE html><html><head><title>T</title></head><body><p>a<b>b</b> &lt;</p><p>c</p><script>x</script><span hidden>y</span><a href="echo"> On\n we go </a></body></html>`,
  );
  expect([page.text, page.texts("p")]).toEqual(["ab < c On we go", ["ab <", "c"]]);
  expect((await page.follow("On we go")).url).toBe("/echo");
});

test("keeps its own cookies through redirects, until they are cleared", async () => {
  const visitor = new Visitor(server, { ip: "192.0.2.1" });
  const landed = await visitor.post("/to?url=/echo&status=303", { a: "1" });
  expect(landed.json()).toEqual({ method: "GET", url: "/echo", cookies: { seen: "a b;" }, ip: "192.0.2.1" });
  await expect(landed.follow("Edit")).rejects.toThrow(
    "/echo (status 200, redirected from /to?url=/echo&status=303)",
  );
  expect(Object((await new Visitor(server).get("/echo")).json()).cookies).toEqual({});
  await visitor.get("/forget");
  expect(visitor.cookies.size).toBe(0);
});

test("repeats a request on a 307, and stops at another site, when told to, or in a loop", async () => {
  const visitor = new Visitor(server);
  const repeated = await visitor.request("/to?url=/echo&status=307", { method: "PUT", json: { a: 1 } });
  expect(repeated.json()).toMatchObject({ method: "PUT", body: { a: 1 } });
  expect((await visitor.get("/to?url=https://example.com/&status=302")).status).toBe(302);
  expect((await visitor.request("/loop", { followRedirects: false })).status).toBe(302);
  await expect(visitor.get("/loop")).rejects.toThrow("The redirects do not end");
});
