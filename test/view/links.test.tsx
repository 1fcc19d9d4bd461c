import { partial, raw, view } from "ts-wheels";
import { describe, expect, test } from "vitest";
import { each, evaluate, failure, render } from "./rendering.ts";

const user = { key: () => 3 };

describe("LinkTo", () => {
  test("links to an action with a model's key", () => {
    expect(render((h) => <h.LinkTo action="edit" key={user} text="Edit" class="a" data-x="1" />)).toBeHtml(
      `<a href="/users/edit/3" class="a" data-x="1">Edit</a>`,
    );
  });

  test("keeps a key that follows a spread", () => {
    const target = { action: "edit" };
    expect(
      each(
        render((h) => <h.LinkTo {...target} key={user} />),
        "a",
        "href",
      ),
    ).toEqual(["/users/edit/3"]);
  });

  test("shows its URL when it has no text", () => {
    expect(render((h) => <h.LinkTo controller="priceList" params={{ q: "a&b" }} anchor="top" />)).toBeHtml(
      `<a href="/price-list?q=a%26b#top">/price-list?q=a%26b#top</a>`,
    );
  });

  test("escapes its text unless that is raw", () => {
    expect(render((h) => [<h.LinkTo text="<b>&" />, <h.LinkTo>{raw("<b>x</b>")}</h.LinkTo>])).toBeHtml(
      `<a href="/users/index">&lt;b>&amp;</a><a href="/users/index"><b>x</b></a>`,
    );
  });

  test("does not make a route's variables into attributes", () => {
    expect(render((h) => <h.LinkTo route="profile" slug="100%" title="t" text="x" />)).toBeHtml(
      `<a href="/people/100%25" title="t">x</a>`,
    );
  });

  test("leads an action to its template's controller, and no action to the request's pair", () => {
    const Links = partial("posts", (_, { LinkTo }) => [<LinkTo action="add" />, <LinkTo params="a=1" />]);
    const page = view("users/index", (_, { LinkTo }) => [<Links />, <LinkTo action="add" />]);
    expect(each(render(page, { controller: "search", action: "run" }), "a", "href")).toEqual([
      "/posts/add",
      "/search/run?a=1",
      "/users/add",
    ]);
  });

  test("asks and changes method through data attributes, not inline script", () => {
    const html = render(
      (h) => <h.LinkTo action="delete" key={3} method="delete" confirm="Sure?" rel="x" text="x" />,
      {
        token: "T",
      },
    );
    expect(html).toBeHtml(
      `<a href="/users/delete/3" rel="x nofollow" data-method="delete" data-confirm="Sure?" data-token="T">x</a>`,
    );
  });

  test("takes a ready-made href, but not together with an action", async () => {
    expect(render((h) => <h.LinkTo href="tel:+4712" />)).toBeHtml(`<a href="tel:+4712">tel:+4712</a>`);
    expect(await failure(() => render((h) => <h.LinkTo href="/a" action="add" />))).toMatchObject({
      code: "Wheels.IncorrectArguments",
    });
  });

  test.each([
    "javascript:alert(1)",
    "JaVaScRiPt:alert(1)",
    " \u0001javascript:alert(1)",
    "java\tscr\nipt:alert(1)",
    "vbscript:x",
    "data:text/html,<script>alert(1)</script>",
  ])("refuses %j, and in production leaves it out rather than lose the page", async (href) => {
    const link = (h) => <h.LinkTo href={href} text="x" />;
    expect(await failure(() => render(link))).toMatchObject({ code: "Wheels.UnsafeUrl" });
    expect(render(link, { settings: { environment: "production" } })).toBeHtml("<a>x</a>");
  });

  test.each(["LinkTo", "ButtonTo", "StartFormTag"])("%s refuses a script as its protocol", async (name) => {
    const options = { onlyPath: false, protocol: "javascript", host: "%0aalert(1)" };
    expect((await failure(() => render((h) => h[name](options)))).code).toMatch(/^Wheels\./);
  });
});

describe("ButtonTo", () => {
  test("is a form with one button, and the form takes the attributes", () => {
    const html = render((h) => (
      <h.ButtonTo
        action="delete"
        key={user}
        text="Delete"
        confirm="Sure?"
        disable="Wait"
        class="f"
        inputClass="b"
      />
    ));
    expect(html).toBeHtml(`
      <form action="/users/delete/3" method="post" class="f" data-confirm="Sure?">
        <input type="submit" value="Delete" class="b" data-disable="Wait">
      </form>`);
  });

  test("has an empty caption by default", () => {
    expect(
      each(
        render((h) => <h.ButtonTo />),
        "input",
        "value",
      ),
    ).toEqual([""]);
  });

  test("carries the token and the method, and shows children in a button", () => {
    const html = render(
      (h) => (
        <h.ButtonTo method="delete">
          <b>x</b>
        </h.ButtonTo>
      ),
      { token: "T" },
    );
    expect(each(html, "input", "name")).toEqual(["_method", "authenticityToken"]);
    expect(each(html, "button[type=submit] > b")).toEqual(["x"]);
  });
});

describe("MailTo", () => {
  test("shows the name, or else the address", () => {
    expect(
      render((h) => [
        <h.MailTo emailAddress="a+b@c.no" />,
        <h.MailTo emailAddress="a@c.no" name="Ada" class="m" />,
      ]),
    ).toBeHtml(`<a href="mailto:a+b@c.no">a+b@c.no</a><a href="mailto:a@c.no" class="m">Ada</a>`);
  });

  test("lets no address add headers", () => {
    expect(
      each(
        render((h) => <h.MailTo emailAddress="a@c.no?bcc=x@y.z" />),
        "a",
        "href",
      ),
    ).toEqual(["mailto:a@c.no%3Fbcc%3Dx@y.z"]);
  });
});

test("URLFor gives the current pair by default, under the prefix, and absolute URLs by the request's scheme", () => {
  const options = {
    prefix: "/shop",
    action: "list",
    origin: { protocol: "https", host: "a.test", port: 443 },
  };
  expect(evaluate(({ URLFor }) => [URLFor(), URLFor({ key: 2, onlyPath: false })], options)).toEqual([
    "/shop/users/list",
    "https://a.test/shop/users/list/2",
  ]);
});
