import fc from "fast-check";
import { parseFragment } from "parse5";
import { raw, setPagination } from "ts-wheels";
import { expect, test } from "vitest";
import { builtInHelpers } from "../../framework/view/built-in-helpers.ts";
import { fleetModels } from "./forms/fleet-models.ts";
import { site } from "./rendering.ts";

const { Ship } = await fleetModels();

const MARKS = [
  `<`,
  `>`,
  `"`,
  `'`,
  "`",
  `&`,
  `=`,
  `/`,
  `\\`,
  ` `,
  `\n`,
  `\0`,
  `$&`,
  `-->`,
  `<!--`,
  `&lt;evil&gt;`,
];
const ELEMENTS = [`<evil>`, `<script>evil()</script>`, `<input onevil=1>`];
const ATTRIBUTES = [`" onevil="1`, `' onevil='1`, ` onevil=1 `];
const ENDINGS = [`</textarea>`, `</select>`, `</option>`, `</script>`, `</a>`];
const ADDRESSES = [`javascript:evil()`, `http://a.test/`, `a@b.test`];
const PIECES = [MARKS, ELEMENTS, ATTRIBUTES, ENDINGS, ADDRESSES].flat();
const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 })
  .map((pieces) => pieces.join(""));

/** Options with these names, all set to one text. */
const all = (text, names) => Object.fromEntries(names.split(" ").map((name) => [name, text]));
const attributes = (t) => all(t, "class id title style data-x aria-label");
const url = (t) => ({
  ...attributes(t),
  ...all(t, "key anchor confirm"),
  action: "show",
  params: { [t]: t },
});
const labels = (t) => ({
  ...attributes(t),
  ...all(t, "label labelClass prepend append prependToLabel appendToLabel errorClass aria-describedby"),
});
const bound = (t, property = "name") => ({ ...labels(t), objectName: "ship", property });
const named = (t, valueOption = "value") => ({ ...labels(t), name: t, [valueOption]: t });
const choices = (t) => ({ options: [t, [t, t], { a: t, b: t }], includeBlank: t });
const child = (t) => ({ ...labels(t), objectName: "ship", association: "berths", keys: [null, t] });
const forAll = (names, options) => all(options, names);

/** For each component, its options with a text wherever one can go. */
const components = {
  ...forAll("TextField EmailField UrlField TelField SearchField PasswordField FileField TextArea", bound),
  ...forAll("NumberField DateField TimeField DateTimeField", bound),
  ...forAll("TextFieldTag EmailFieldTag UrlFieldTag TelFieldTag SearchFieldTag NumberFieldTag", named),
  ...forAll("DateFieldTag TimeFieldTag DateTimeFieldTag PasswordFieldTag FileFieldTag", named),
  ...forAll("CheckBoxTag RadioButtonTag", named),
  ...forAll("DateSelect TimeSelect", (t) => ({ ...bound(t), ...all(t, "separator includeBlank") })),
  DateTimeSelect: (t) => ({ ...bound(t), ...all(t, "separator dateSeparator timeSeparator includeBlank") }),
  ...forAll("DateSelectTags TimeSelectTags DateTimeSelectTags", (t) => ({
    ...named(t, "selected"),
    separator: t,
  })),
  ...forAll(
    "YearSelectTag MonthSelectTag DaySelectTag HourSelectTag MinuteSelectTag SecondSelectTag",
    (t) => ({
      ...named(t, "selected"),
      includeBlank: t,
    }),
  ),
  HiddenField: (t) => ({ ...attributes(t), objectName: "ship", property: "name" }),
  HiddenFieldTag: (t) => ({ ...attributes(t), name: t, value: t }),
  TextAreaTag: (t) => named(t, "content"),
  CheckBox: (t) => ({ ...bound(t), ...all(t, "checkedValue uncheckedValue") }),
  CheckBoxGroup: (t) => ({
    ...attributes(t),
    objectName: "ship",
    property: "name",
    label: t,
    options: [t, [t, t]],
  }),
  RadioButton: (t) => ({ ...bound(t), tagValue: t }),
  Select: (t) => ({ ...bound(t), ...choices(t) }),
  SelectTag: (t) => ({ ...named(t, "selected"), ...choices(t) }),
  HasManyCheckBox: child,
  HasManyRadioButton: (t) => ({ ...child(t), property: "side", tagValue: t }),
  ...forAll("Errors ErrorMessagesFor", (t) => ({ ...attributes(t), objectName: "ship" })),
  ErrorMessageOn: (t) => ({
    ...attributes(t),
    ...all(t, "prependText appendText"),
    objectName: "ship",
    property: "name",
  }),
  StartFormTag: (t) => ({ ...url(t), method: "get", children: t }),
  ButtonTo: (t) => ({ ...url(t), ...all(t, "text disable inputClass method") }),
  LinkTo: (t) => ({ ...attributes(t), ...all(t, "href text confirm method rel") }),
  MailTo: (t) => ({ ...attributes(t), ...all(t, "emailAddress name") }),
  PaginationLinks: (t) => ({
    ...url(t),
    ...all(t, "name anchorDivider classForCurrent prepend append prependToPage appendToPage"),
  }),
  SubmitTag: (t) => ({ ...attributes(t), ...all(t, "value disable confirm") }),
  ButtonTag: (t) => ({
    ...attributes(t),
    ...all(t, "value content type disable confirm"),
    image: `//a.test/${t}`,
  }),
  ImageTag: (t) => ({ ...attributes(t), ...all(t, "source width height") }),
  ...forAll("StyleSheetLinkTag JavaScriptIncludeTag", (t) => ({
    ...attributes(t),
    sources: [t, `//${t}`],
    type: t,
  })),
  WheelsScriptTag: (t) => ({ nonce: t }),
  FlashMessages: attributes,
  CsrfMetaTags: () => ({}),
  Highlight: (t) => ({ ...attributes(t), text: `x ${t}`, phrases: ["x", t], delimiter: t }),
  SimpleFormat: (t) => ({ ...attributes(t), text: `a\nb\n\n${t}` }),
  AutoLink: (t) => ({ ...attributes(t), text: `http://a.test/${t} ${t}@b.test` }),
  IncludePartial: (t) => ({ partial: ({ a, b }) => [a, b], objects: [{ a: t }, { a: t }], b: t, spacer: t }),
  IncludeContent: (t) => all(t, "name defaultValue"),
  IncludeLayout: (t) => ({ name: "/frame", children: t }),
};

/** The other helpers, in use. */
const uses = {
  ...Object.fromEntries(
    Object.entries(components).map(([name, options]) => [name, (t, h) => h[name](options(t))]),
  ),
  ...Object.fromEntries(
    "capitalize titleize humanize pluralize singularize stripTags stripLinks flash"
      .split(" ")
      .map((name) => [name, (t, h) => h[name](t)]),
  ),
  truncate: (t, h) => h.truncate(t.repeat(40), { truncateString: t }),
  wordTruncate: (t, h) => h.wordTruncate(`${t} a b`, { length: 1, truncateString: t }),
  excerpt: (t, h) => h.excerpt(`aa${t}aa`, t, { radius: 1, excerptString: t }),
  cycle: (t, h) => h.cycle([t], { name: t }),
  URLFor: (t, h) => <a href={h.URLFor({ route: "profile", slug: `a${t}`, params: t, anchor: t })} />,
  ContentFor: (t, h) => [<h.ContentFor name={t}>{t}</h.ContentFor>, <h.IncludeContent name={t} />],
  ContentForLayout: (t, h) => [<h.ContentFor name="body">{t}</h.ContentFor>, <h.ContentForLayout />],
};

const GIVE_NO_TEXT_BACK =
  "distanceOfTimeInWords timeAgoInWords timeUntilInWords resetCycle flashKeyExists flashCount flashIsEmpty pagination";

// In production an unsafe URL is left out rather than raised, so that there is always output to look at.
const { render } = site({
  settings: { environment: "production" },
  views: { frame: ({ children }) => <main>{children}</main> },
});

async function shapeOf(use, text) {
  const ship = Ship.new({ name: text });
  ship.addError("name", text);
  setPagination({ totalRecords: 9, currentPage: 5, perPage: 1 });
  const html = await render((h) => use(text, h), { props: { ship }, flash: { [text]: text }, token: text });
  const namesIn = (node) => [
    node.nodeName,
    ...(node.attrs ?? []).map(({ name }) => `${node.nodeName}[${name}]`),
    ...(node.childNodes ?? []).flatMap(namesIn),
  ];
  return new Set(namesIn(parseFragment(html)));
}

/** Attributes that say something about a value, and so come and go with it. */
const BY_VALUE = [
  "#text",
  "option[selected]",
  "option[label]",
  "input[checked]",
  "input[maxlength]",
  "input[required]",
];

async function assertInert(use) {
  // Line breaks turn a one-line input into a textarea.
  const harmless = [await shapeOf(use, "harmless"), await shapeOf(use, "harm\nless")];
  const expected = new Set([...harmless.flatMap((shape) => [...shape]), ...BY_VALUE]);
  const addsNothing = fc.asyncProperty(hostile, async (text) => {
    expect([...(await shapeOf(use, text))].filter((name) => !expected.has(name))).toEqual([]);
  });
  await fc.assert(addsNothing, { seed: 5, numRuns: 40, examples: [[PIECES.join("")]] });
}

test.each(Object.keys(uses))("hostile text adds no element or attribute to %s", (name) =>
  assertInert(uses[name]),
);

test("every helper is put to that test", () => {
  expect([...Object.keys(uses), ...GIVE_NO_TEXT_BACK.split(" ")].sort()).toEqual(
    Object.keys(builtInHelpers).sort(),
  );
});

test("the test notices text that is not escaped, in an element or an attribute", async () => {
  await expect(assertInert((t) => raw(t))).rejects.toThrow("Property failed");
  await expect(assertInert((t) => raw(`<p title="${t.replaceAll("<", "")}"></p>`))).rejects.toThrow(
    "Property failed",
  );
});

test("hostile text cannot break out of the name of an attribute or an element", () => {
  const name = `x onevil=1><evil`;
  expect(render((h) => <h.LinkTo href="/" text="" {...{ [`data-${name}`]: "1" }} />)).toBeHtml(
    `<a href="/"></a>`,
  );
  expect(() => render((h) => <h.Highlight text="a" phrases="a" tag={name} />)).toThrow(
    "not a valid HTML tag",
  );
});
