import { afterAll, beforeEach, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { startSmtpServer } from "../support/smtp.ts";
import { controller, layoutFile, page, partialFile, settingsFile } from "../support/sources.ts";

const files = {
  ...settingsFile({
    functionName: "sendEmail",
    from: "Shop <shop@example.com>",
    variables: { shop: "Shop" },
  }),
  ...controller(
    "Mail",
    `async index() {
       await this.sendEmail({ to: "ann@example.com", subject: "Hi <you>", ...JSON.parse(this.param("options")) }, { name: this.param("name") });
     }`,
  ),
  ...page("mail/index", "{Object.keys(props).join()}sent"),
  ...partialFile("mail/text", "{`Hello ${props.name} from ${props.shop}`}"),
  ...partialFile("mail/html", `<p>Hello {props.name} <h.LinkTo action="index">back</h.LinkTo></p>`),
  ...layoutFile("mail/frame", "<main><h.ContentForLayout /></main>"),
  ...layoutFile("mail/sign", "<h.ContentForLayout /> -- Us"),
  "app/files/terms.txt": "Terms",
};
const smtp = await startSmtpServer();
const app = await startApp({ files, env: { SMTP_URL: smtp.url } });
afterAll(() => Promise.all([app.close(), smtp.close()]));
beforeEach(() => void smtp.received.splice(0));

const send = (options, name = "Ann", to = app) =>
  to.post("/mail", { options: JSON.stringify(options), name }, { host: "example.com" });
const HOSTILE = "<<<b>O'Brien & Søn</b>";

it("sends text as it is, from the default sender, and leaves the response alone", async () => {
  expect((await send({ template: "text", cc: "bo@example.com" }, HOSTILE)).body).toBe("sent");
  expect(smtp.received).toMatchObject([
    {
      sender: "shop@example.com",
      recipients: ["ann@example.com", "bo@example.com"],
      subject: "Hi <you>",
      html: false,
    },
  ]);
  expect(smtp.received[0].text?.trim()).toBe(`Hello ${HOSTILE} from Shop`);
});

it("sends HTML escaped, in its layout, with absolute links", async () => {
  await send({ template: "/mail/html", layout: "frame" }, "<b>");
  expect(smtp.received[0].html).toContain(
    '<main><p>Hello &lt;b> <a href="http://example.com/mail/index">back</a></p></main>',
  );
});

it("keeps text escaped when told that it is HTML", async () => {
  await send({ template: "text", type: "html" }, "<b>");
  expect(smtp.received[0].html).toContain("Hello &lt;b");
});

it.each([
  [
    ["text", "html"],
    ["sign", "frame"],
  ],
  [
    ["html", "text"],
    ["frame", "sign"],
  ],
])("tells the parts of %j apart, whatever a visitor typed", async (templates, layouts) => {
  await send({ templates, layouts }, HOSTILE);
  const [{ text, html, raw }] = smtp.received;
  expect(text?.trim()).toBe(`Hello ${HOSTILE} from Shop -- Us`);
  expect(html).toContain("<main><p>Hello &lt;&lt;&lt;b>");
  expect(raw.indexOf("text/plain")).toBeLessThan(raw.indexOf("text/html"));
});

it("takes the first as the text when told not to detect", async () => {
  await send({ templates: ["html", "text"], detectMultipart: false });
  expect(smtp.received[0].html).toContain("Hello Ann from Shop");
});

it("attaches files from app/files, and no others", async () => {
  await send({ template: "text", attachments: [{ file: "terms" }, { name: "a.csv", content: "1,2" }] });
  expect(smtp.received[0].attachments.map(({ filename, content }) => [filename, String(content)])).toEqual([
    ["terms.txt", "Terms"],
    ["a.csv", "1,2"],
  ]);
  expect((await send({ template: "text", attachments: [{ file: "../server.js" }] })).body).toContain(
    "Wheels.FileNotFound",
  );
  expect(smtp.received).toHaveLength(1);
});

it("needs a template", async () => {
  expect((await send({})).body).toContain("Wheels.IncorrectArguments");
});

it.each(["design", "development"])(
  "shows mail on a preview page in %s when there is no server",
  async (WHEELS_ENV) => {
    const local = await appWith(files, { env: { WHEELS_ENV } });
    await send({ templates: ["text", "html"] }, "<script>", local);
    const { body } = await local.get("/wheels/mail");
    expect(body).toContain("Hi &lt;you>");
    expect(body).toContain("Hello &lt;script> from Shop");
    expect(body).not.toContain("<script>");
  },
);

it("fails in production when there is no server, and has no preview page there", async () => {
  const live = await appWith(files, { env: { WHEELS_ENV: "production" } });
  expect((await send({ template: "text" }, "Ann", live)).statusCode).toBe(500);
  expect(JSON.stringify(live.logs)).toContain("SMTP_URL");
  expect((await live.get("/wheels/mail")).statusCode).toBe(404);
});
