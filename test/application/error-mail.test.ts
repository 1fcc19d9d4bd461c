import { expect, it, onTestFinished, vi } from "vitest";
import { SECRET, startApp } from "../support/app.ts";
import { startSmtpServer } from "../support/smtp.ts";
import { controller, routesFile, settingsFile } from "../support/sources.ts";

const shop = controller(
  "Shop",
  `signIn() { Object.assign(this.session, { userId: 42, apiToken: "in-the-session" }); return this.renderNothing(); }
  fail() { throw new Error("<b>Oops</b> " + this.param("user[password]") + " " + wheels.get("secret") + " postgres://shop:in-a-url@db/shop"); }`,
);

/** The mail that has arrived by the time that the application, having done `work`, has stopped. */
async function mailAfter(work, settings: object = {}, env = {}) {
  const smtp = await startSmtpServer();
  onTestFinished(smtp.close);
  const app = await startApp({
    files: {
      ...shop,
      ...routesFile(`map.addRoute({ pattern: "reset/[token]", controller: "shop", action: "fail" });`),
      ...settingsFile({ errorEmailAddress: "ops@example.com", ...settings }),
    },
    env: { WHEELS_ENV: "production", SMTP_URL: smtp.url, ...env },
  });
  await work(app, smtp.received).finally(app.close);
  return smtp.received;
}

const fail = (app) => app.get("/shop/fail");

it("tells what failed, where and for which request, with no secret in it", async () => {
  const [mail, ...more] = await mailAfter(
    async (app) => {
      const ann = app.visitor();
      await ann.get("/shop/sign-in");
      ann.cookies.set("remember", "in-a-cookie");
      await ann.post(
        "/reset/in-the-path?page=2&api_key=in-the-query",
        { "user[name]": "Ann", "user[password]": "in-the-form", note: "in-a-variable" },
        {
          authorization: "Bearer in-a-header",
          referer: "http://localhost/?token=in-the-referer",
          "user-agent": "Mosaic",
        },
      );
    },
    { errorEmailAddress: ["ops@example.com", "dev@example.com"] },
    { PAYMENT_API_KEY: "in-a-variable" },
  );
  expect(more).toEqual([]);
  expect(mail).toMatchObject({
    subject: "Error",
    sender: "ops@example.com",
    recipients: ["ops@example.com", "dev@example.com"],
  });
  for (const shown of [
    "&lt;b>Oops",
    "app/controllers/Shop.ts:6",
    "/reset/[filtered]?page=2",
    "127.0.0.1",
    "user.name",
    "Ann",
    "userId",
    "Mosaic",
    "remember",
  ])
    expect(mail.html).toContain(shown);
  expect(String(mail.html).match(/in-(the|a)-\w+/g)).toBeNull();
  expect(mail.html).not.toContain(SECRET);
});

it.each([
  ["no address is set", { errorEmailAddress: [] }, {}, 0],
  ["sendEmailOnError is off", { sendEmailOnError: false }, {}, 0],
  ["the environment is testing", {}, { WHEELS_ENV: "testing" }, 0],
  ["testing turns it on", { sendEmailOnError: true }, { WHEELS_ENV: "testing" }, 1],
])("when %s, %j", async (_, settings, env, count) => {
  expect(await mailAfter(fail, settings, env)).toHaveLength(count);
});

it("is not sent for a missing page", async () => {
  expect(await mailAfter((app) => app.get("/nope"))).toEqual([]);
});

it("goes through errorEmailServer, if that is set", async () => {
  const own = await startSmtpServer();
  onTestFinished(own.close);
  expect(await mailAfter(fail, { errorEmailServer: own.url })).toEqual([]);
  expect(own.received).toHaveLength(1);
});

it("stops at maximumErrorEmails an hour, a reload or not, and then says how many it withheld", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const mails = await mailAfter(
    async (app, received) => {
      for (let request = 0; request < 4; request++) await fail(app);
      await app.get("/shop/fail?reload=true&password=sesame");
      await expect.poll(() => received.length, { timeout: 10_000 }).toBe(2);
      vi.advanceTimersByTime(61 * 60_000);
      await fail(app);
    },
    { maximumErrorEmails: 2, reloadPassword: "sesame" },
  );
  expect(mails).toHaveLength(3);
  expect(mails.flatMap(({ html }) => String(html).match(/only logged: \d+/) ?? [])).toEqual([
    "only logged: 3",
  ]);
});

it("is logged if it cannot be sent, and the visitor still gets the error page", async () => {
  await mailAfter(
    async (app) => {
      expect(await fail(app)).toMatchObject({ statusCode: 500, body: expect.stringContaining("Error!") });
      await expect.poll(() => app.logs.at(-1).msg, { timeout: 10_000 }).toBe("The error mail was not sent");
    },
    { errorEmailAddress: "refused@example.com" },
  );
});
