import fc from "fast-check";
import * as wheels from "ts-wheels";
import { describe, expect, test } from "vitest";
import { each, evaluate, render, site } from "./rendering.ts";

const { truncate, excerpt, raw, distanceOfTimeInWords } = wheels;
const family = "👨‍👩‍👧";

test.each([
  ["truncate", ["x".repeat(30)], "x".repeat(30)],
  ["truncate", ["x".repeat(31)], `${"x".repeat(27)}...`],
  ["truncate", ["Once upon a time", { length: 6, truncateString: "…" }], "Once …"],
  ["truncate", ["Once upon", { length: 2 }], ".."],
  ["truncate", [`${family}🇳🇴e\u0301abcd`, { length: 6 }], `${family}🇳🇴e\u0301...`],
  ["truncate", [null], ""],
  ["wordTruncate", ["a b  c d e f"], "a b c d e..."],
  ["wordTruncate", ["a b", { length: 1, truncateString: "!" }], "a!"],
  ["wordTruncate", ["a  b", { length: 2 }], "a  b"],
  ["excerpt", ["Once Upon a time, upon", "upon", { radius: 2 }], "...e Upon a..."],
  ["excerpt", ["Once upon", "once", { radius: 2, excerptString: "~" }], "Once u~"],
  ["excerpt", ["a (b) c", "(b)", { radius: 2 }], "a (b) c"],
  ["excerpt", [`${"x".repeat(101)}y`, "y"], `...${"x".repeat(100)}y`],
  ["excerpt", [`a${family}b${family}c`, "b", { radius: 1 }], `...${family}b${family}...`],
  ["excerpt", ["Once", "twice"], ""],
  ["excerpt", ["Once", "x".repeat(64_000)], ""],
  ["stripTags", [`<p title="a>b">Fish</p><!-- <b> --><b>&amp; chips</b> 1 < 2`], "Fish& chips 1 < 2"],
  ["stripLinks", [`<A href="/a>b">x</A> <abbr>y</abbr><a\nname=z></a>`], "x <abbr>y</abbr>"],
  ["capitalize", ["élan vITAL"], "Élan vITAL"],
  ["capitalize", ["𐐨x"], "𐐀x"],
  ["titleize", ["the lord of  the iPods"], "The Lord Of  The IPods"],
  ["humanize", ["wheelsIsAFramework"], "Wheels Is A Framework"],
  ["humanize", ["aURLVariable"], "A URL Variable"],
  ["humanize", ["first_name"], "First_name"],
  ["humanize", ["myIphoneId", { except: ["iPhone", "ID"] }], "My iPhone ID"],
  ["humanize", ["aCfJsLibrary", { except: ["CfJs"] }], "A CfJs Library"],
  ["pluralize", ["person"], "people"],
  ["pluralize", ["person", { count: 1 }], "1 person"],
  ["pluralize", ["person", { count: 0 }], "0 people"],
  ["pluralize", ["person", { count: 2, returnCount: false }], "people"],
  ["pluralize", ["salesPerson"], "salesPeople"],
  ["singularize", ["SiteStatuses"], "SiteStatus"],
  ["singularize", ["address"], "address"],
  ["singularize", ["news"], "news"],
])("%s%j is %j, imported or in a view", (name, args, expected) => {
  expect(Reflect.get(wheels, name)(...args)).toBe(expected);
  expect(evaluate((helpers) => helpers[name](...args))).toBe(expected);
});

test("words go to the plural and back", () => {
  const unchanged = `advice air blood deer equipment feedback fish food furniture garbage graffiti grass homework
    housework information knowledge luggage mathematics meat milk money music pollution research rice sand series
    sheep soap software species sugar traffic transportation travel trash water`;
  const changed = `child/children foot/feet man/men woman/women person/people tooth/teeth ox/oxen mouse/mice
    louse/lice quiz/quizzes move/moves sex/sexes matrix/matrices vertex/vertices index/indices octopus/octopi
    virus/viri axis/axes testis/testes bus/buses alias/aliases status/statuses buffalo/buffaloes tomato/tomatoes
    potato/potatoes volcano/volcanoes hero/heroes box/boxes church/churches class/classes dish/dishes city/cities
    day/days wife/wives half/halves dwarf/dwarves analysis/analyses datum/data medium/media shoe/shoes movie/movies
    objective/objectives archive/archives boat/boats`;
  const pairs = `${unchanged} ${changed}`
    .split(/\s+/)
    .map((pair) => [pair.split("/")[0], pair.split("/").at(-1)]);
  expect(pairs.map(([one, many]) => [wheels.singularize(many), wheels.pluralize(one)])).toEqual(pairs);
});

test("shortening never cuts a character, however long the text", () => {
  const segmenter = new Intl.Segmenter();
  const characters = (text) => [...segmenter.segment(text)].map(({ segment }) => segment);
  const piece = fc.constantFrom(
    "a",
    " ",
    "\r\n",
    family,
    "🇳🇴",
    "🇸",
    "👍🏽",
    "e\u0301",
    "\u0301".repeat(300),
    "각",
  );
  const text = fc.array(piece, { maxLength: 150, size: "max" }).map((pieces) => pieces.join(""));
  const property = fc.property(text, fc.nat(150), (whole, length) => {
    const all = characters(whole);
    expect(truncate(whole, { length, truncateString: "" })).toBe(all.slice(0, length).join(""));
    const end = all.slice(Math.max(0, all.length - length)).join("");
    expect(excerpt(`${whole}X`, "x", { radius: length, excerptString: "" })).toBe(`${end}X`);
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

describe("Highlight", () => {
  test("marks each match of each phrase, keeping its case, and escapes the text", () => {
    expect(
      render((h) => <h.Highlight text="<b>Fish & fishy AMP" phrases={["fish", "FISHY", "&", ""]} />),
    ).toBeHtml(
      `&lt;b><span class="highlight">Fish</span> <span class="highlight">&amp;</span> <span class="highlight">fishy</span> AMP`,
    );
  });

  test("skips tags and entities in markup, and takes tag, class and delimiter", () => {
    const html = render((h) => (
      <h.Highlight phrases="a|amp" delimiter="|" tag="mark" class="hit">
        <b title="> a">a & b</b>
        <textarea>a</textarea>
      </h.Highlight>
    ));
    expect(html).toBeHtml(`<b title="> a"><mark class="hit">a</mark> &amp; b</b><textarea>a</textarea>`);
  });

  test("does not match part of a character", () => {
    expect(
      each(
        render((h) => <h.Highlight text={`${family} e\u0301 e`} phrases={["👩", "e"]} />),
        "span",
      ),
    ).toEqual(["e"]);
  });
});

describe("SimpleFormat", () => {
  test("makes paragraphs and line breaks of escaped text", () => {
    expect(render((h) => <h.SimpleFormat text={" <a>\r\nb\r\n\r\n\nc \n"} class="p" id="i" />)).toBeHtml(
      `<p class="p" id="i">&lt;a><br>b</p><p class="p">c</p>`,
    );
  });

  test("leaves the outer paragraph to the caller when wrap is off", () => {
    expect(
      render((h) => (
        <p id="x">
          <h.SimpleFormat text={"a\n\nb"} wrap={false} />
        </p>
      )),
    ).toBeHtml(`<p id="x">a</p><p>b</p>`);
  });

  test("gives nothing for no text", () => {
    expect(render((h) => <h.SimpleFormat text={null} />)).toBe("");
  });
});

describe("AutoLink", () => {
  const text = "See (https://a.museum/x_(y)?a=1&b=2), http://b.no. Or <søn@c.travel>! javascript:x";
  const links = (options) =>
    each(
      render((h) => <h.AutoLink text={text} {...options} />),
      "a",
      "href",
    );

  test("links any domain, keeps punctuation outside, and escapes the rest", () => {
    expect(render((h) => <h.AutoLink text={text} rel="nofollow" />)).toBeHtml(`
      See (<a rel="nofollow" href="https://a.museum/x_(y)?a=1&amp;b=2">https://a.museum/x_(y)?a=1&amp;b=2</a>), <a rel="nofollow" href="http://b.no">http://b.no</a>
      . Or &lt;<a rel="nofollow" href="mailto:s%C3%B8n@c.travel">søn@c.travel</a>>! javascript:x`);
  });

  test("can be kept to one kind, or to some domains", () => {
    expect(links({ link: "URLs" })).toEqual(["https://a.museum/x_(y)?a=1&b=2", "http://b.no"]);
    expect(links({ link: "emailAddresses" })).toEqual(["mailto:s%C3%B8n@c.travel"]);
    expect(links({ domains: ["no", "c.travel"] })).toEqual(["http://b.no", "mailto:s%C3%B8n@c.travel"]);
  });

  test("leaves existing links and attributes alone", () => {
    const html = `<a href="http://a.no">http://a.no</a><img src="http://b.no/x">`;
    expect(render((h) => <h.AutoLink>{raw(html)}</h.AutoLink>)).toBeHtml(html);
  });

  test("works on another helper's output", () => {
    expect(
      render((h) => (
        <h.AutoLink>
          <h.SimpleFormat text={"http://a.no\nb"} />
        </h.AutoLink>
      )),
    ).toBeHtml(`<p><a href="http://a.no">http://a.no</a><br>b</p>`);
  });
});

describe("cycle", () => {
  test("counts through repeated values, by name, until it is reset", () => {
    const turns = evaluate(({ cycle, resetCycle }) => {
      const [next, other] = [() => cycle(["a", "a", "b"]), () => cycle([1, 2, 3], { name: "n" })];
      const before = [next(), other(), next(), next(), next(), next()];
      resetCycle();
      const between = [next(), next(), next(), other()];
      resetCycle({ name: "n" });
      return [...before, ...between, other()].join("");
    });
    expect(turns).toBe("a1abaaaab21");
  });

  test("starts over with each request", () => {
    const app = site();
    expect([1, 2].map(() => app.render(({ cycle }) => cycle(["a", "b"])))).toEqual(["a", "a"]);
  });
});

describe("time in words", () => {
  const start = new Date("2024-01-01T00:00:00Z");
  const after = (seconds) => new Date(start.getTime() + seconds * 1000);

  test.each([
    [0, "less than a minute"],
    [1, "1 minute"],
    [2, "2 minutes"],
    [44, "44 minutes"],
    [45, "about 1 hour"],
    [89, "about 1 hour"],
    [90, "about 2 hours"],
    [1439, "about 24 hours"],
    [1440, "1 day"],
    [2880, "2 days"],
    [43_199, "29 days"],
    [43_200, "about 1 month"],
    [86_400, "2 months"],
    [525_599, "12 months"],
    [525_600, "about 1 year"],
    [657_000, "over 1 year"],
    [919_800, "almost 2 years"],
    [1_051_200, "over 2 years"],
  ])("%i minutes and 59 seconds is %s, in either order", (minutes, words) => {
    const end = after(minutes * 60 + 59);
    expect([distanceOfTimeInWords(start, end), distanceOfTimeInWords(end, start)]).toEqual([words, words]);
  });

  test.each([
    [4, "less than 5 seconds"],
    [5, "less than 10 seconds"],
    [10, "less than 20 seconds"],
    [20, "half a minute"],
    [40, "less than a minute"],
    [60, "1 minute"],
  ])("%i seconds is %s with includeSeconds", (seconds, words) => {
    expect(distanceOfTimeInWords(start, after(seconds), { includeSeconds: true })).toBe(words);
  });

  test("counts from or until now, unless given the other end", () => {
    const days = 3.5 * 86_400_000;
    expect([wheels.timeAgoInWords(Date.now() - days), wheels.timeUntilInWords(Date.now() + days)]).toEqual([
      "3 days",
      "3 days",
    ]);
    expect(wheels.timeAgoInWords(start, { toTime: after(7), includeSeconds: true })).toBe(
      "less than 10 seconds",
    );
    expect(wheels.timeUntilInWords("2024-01-06", { fromTime: start })).toBe("5 days");
  });

  test.each(["soon", null])("refuses %j", (value) => {
    expect(() => wheels.timeAgoInWords(value)).toThrow("is not a date or time");
  });
});
