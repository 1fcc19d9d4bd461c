import fc from "fast-check";

const oneOf = (words: string) => fc.constantFrom(...words.split(" "));

const TEXTS = ["", " ", "a", "b", "0", `"><script>alert('&amp;')</script>`, "é\u2028😀", "$& ${x}"];
const SCALARS = [0, -0, 1, 1.5, Number.NaN, 10n, true, false, null, undefined];
const OBJECTS = [
  [],
  {},
  { __html: "<b>raw</b>" },
  { toString: () => '<"x">' },
  { marginTop: 4, opacity: 0.5, "--gap": 2, content: '"<"' },
  { type: "script", props: { children: "forged" } },
  { peek: () => "<signal>", value: "<signal>" },
  new Date(0),
  () => "<function>",
];

/** What the generated source reads as `v[0]`, `v[1]` and so on. The first is a list. */
export const VALUES = [["<", ["&", 1, null], false], ...TEXTS, ...SCALARS, ...OBJECTS];

/** The same for comparing with Preact's own renderer, which leaves dates out. */
export const UNDATED_VALUES = VALUES.map((value) =>
  value instanceof Date ? new URL("http://a.test/") : value,
);

export const TAGS = fc.oneof(
  oneOf("div p a td li label h1 pre my-element"),
  oneOf("div span ul button form script style title"),
  oneOf("br input img hr meta command"),
  oneOf("svg g path foreignObject linearGradient select option optgroup textarea"),
);
const component = oneOf("Pass Twice Drawing Choice Marked Keyed");

export const ATTRIBUTES = fc.oneof(
  { weight: 5, arbitrary: oneOf("class id href title value style disabled selected key data-x aria-hidden") },
  { weight: 2, arbitrary: oneOf("className for htmlFor draggable spellcheck stroke-width xlink:href width") },
  oneOf(
    "children ref onclick onClick open tabIndex readOnly strokeWidth viewBox xlinkHref panose1 defaultValue " +
      "defaultChecked httpEquiv acceptCharset data-camelCase dangerouslySetInnerHTML constructor",
  ),
);

const text = fc
  .array(
    fc.oneof(
      oneOf("a b &amp; &lt; &quot; &nbsp; &#60; &#x1F600; &#10; &copy &bogus; & ' ` \\ \\n $& // é 😀 --"),
      fc.constantFrom(" ", "  ", "\n", "\n  ", "\t", "\r\n", "\u00a0", "\u2028"),
    ),
    { maxLength: 5 },
  )
  .map((pieces) => pieces.join(""));

const value = fc.nat(VALUES.length - 1).map((index) => `v[${index}]`);
const scalar = fc.oneof(
  value,
  value,
  value.map((each) => `note(${each})`),
  value.map((each) => `(note(0), ${each})`),
  value.map((each) => `\`<\n\${typeof ${each}}\``),
  fc.string({ unit: "binary", maxLength: 4 }).map((each) => JSON.stringify(each)),
  oneOf(`true false null undefined 0 -1 1e21 2n "" "a" '<"\\'&>' \`a\nb\` /"/ title`),
);

const attribute = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(ATTRIBUTES, scalar).map(([name, code]) => `${name}={${code}}`) },
  { weight: 4, arbitrary: fc.tuple(ATTRIBUTES, text).map(([name, words]) => `${name}="${words}<"`) },
  { weight: 2, arbitrary: ATTRIBUTES.filter((name) => name !== "key") },
  fc.tuple(ATTRIBUTES, value).map(([name, code]) => `{...{ "${name}": ${code} }}`),
);

/** The source of one JSX expression. */
export const randomJsx = fc.letrec<Record<"node" | "child" | "children", string>>((tie) => ({
  node: fc.oneof(
    { weight: 6, arbitrary: element(TAGS, tie("children")) },
    element(component, tie("children")),
    tie("children").map((children) => `<>${children}</>`),
  ),
  children: fc.array(tie("child"), { maxLength: 4 }).map((children) => children.join("")),
  child: fc.oneof(
    { maxDepth: 3 },
    text,
    scalar.map((code) => `{${code}}`),
    fc.constantFrom('"', "{/* note */}", "{...v[0]}", "{[, 1, ...v[0]]}", '{raw("<hr>")}'),
    { weight: 4, arbitrary: tie("node") },
    fc.tuple(value, tie("node")).map(([test, node]) => `{${test} && ${node}}`),
    tie("node").map((node) => `{["a", "<"].map((title) => (\n// each\n${node}))}`),
  ),
})).node;

function element(names: fc.Arbitrary<string>, content: fc.Arbitrary<string>) {
  return fc
    .tuple(names, fc.array(attribute, { maxLength: 3 }), fc.constantFrom(" ", "\n"), fc.option(content))
    .map(([name, attributes, space, children]) => {
      const start = [name, ...attributes].join(space);
      return children === null ? `<${start} />` : `<${start}>${children}</${name}>`;
    });
}
