import { compileFunction } from "node:vm";
import fc from "fast-check";
import { cloneElement, h, isValidElement, options, toChildArray } from "preact";
import { renderToString } from "preact-render-to-string";
import { describe, expect, onTestFinished, test } from "vitest";
import { mapStack, compiledName } from "../../framework/application/loading/stack-trace.ts";
import { compile, transpile } from "../../framework/compiler/compile.ts";
import { prepared } from "../../framework/view/html-writer.ts";
import * as runtime from "../../framework/view/jsx-runtime.ts";
import { raw } from "../../framework/view/raw.ts";
import { randomJsx, UNDATED_VALUES } from "./random-jsx.ts";

const PATH = "/app/page.tsx";

const components = {
  Pass: ({ children }) => children,
  Twice: ({ children }) => [children, children],
  Drawing: ({ children }) => h("svg", null, children),
  Choice: ({ children }) => h("select", { value: "a" }, children),
  Keyed: ({ key }) => typeof key,
  Marked: ({ children }) =>
    toChildArray(children).map((child) =>
      isValidElement(child) && typeof child.type === "string" ? cloneElement(child, { lang: "en" }) : child,
    ),
};

const byPreact = (nodes) => renderToString(h("main", null, nodes));
const byFramework = (nodes) => byPreact(prepared(nodes, { environment: "production", timeZone: "UTC" }));

/** Runs compiled code, and gives its HTML and the values that it passed to `note`, in order. */
function run({ code }, render = byFramework) {
  const noted: unknown[] = [];
  const note = (value) => (noted.push(value), value);
  const module = { exports: { default: null } };
  const scope = { ...components, module, require: () => runtime, v: UNDATED_VALUES, title: "<t>", note, raw };
  compileFunction(code, Object.keys(scope), { filename: compiledName(PATH) })(...Object.values(scope));
  return { html: render(module.exports.default), noted };
}

const isPrecompiled = ({ code }) => code.includes(".precompiled(");
const both = (source) => [compile(source, PATH), transpile(source, PATH)];

describe("precompiled JSX", () => {
  test("gives the same HTML as plain calls, and evaluates the same expressions in the same order", () => {
    let precompiled = 0;
    // One file holds several expressions, since most of the time goes to starting a compilation.
    const files = fc.array(randomJsx, { minLength: 1, maxLength: 12, size: "max" });
    const sameHtml = fc.property(files, (nodes) => {
      const [fast, plain] = both(`export default [${nodes.join(",\n")}];`);
      if (isPrecompiled(fast)) precompiled++;
      const expected = run(plain, byPreact);
      expect(run(fast)).toEqual(expected);
      expect(run(plain)).toEqual(expected);
      expect(run(fast, byPreact)).toEqual(expected);
    });
    fc.assert(sameHtml, { seed: 8, numRuns: 200 });
    expect(precompiled).toBeGreaterThan(150);
  });

  test("writes nested elements as one piece of HTML", () => {
    const compiled = compile(
      `export default <tr key={1} className="a"><td>x &amp; {title}<br /></td></tr>`,
      PATH,
    );
    expect(compiled.code).toContain(String.raw`["<tr class=\"a\"><td>x &amp; ","<br/></td></tr>",""]`);
    expect(compiled.code).not.toContain(".jsx)");
    expect(run(compiled).html).toBe('<main><tr class="a"><td>x &amp; &lt;t><br/></td></tr></main>');
  });

  test.each([
    [
      "an option in another component's select",
      '<Choice><div><optgroup><option value="a" /></optgroup></div></Choice>',
    ],
    ["a shape in another component's drawing", "<Drawing><g><g><path strokeWidth={2} /></g></g></Drawing>"],
    ["elements that a component changes", "<Marked><p><b>a</b></p>{[1].map(() => <p />)}</Marked>"],
    ["a list that is used twice", "<p>{v[0]}{v[0]}</p>"],
    ["an object that changes later", "((style) => [<p style={style} />, (style.top = 1)])({})"],
  ])("keeps the meaning of %s", (_, jsx) => {
    const [fast, plain] = both(`export default ${jsx}`);
    expect(isPrecompiled(fast)).toBe(true);
    expect(run(fast)).toEqual(run(plain, byPreact));
  });

  test("looks like the plain nodes to code that takes it apart", () => {
    const outline = (node) => {
      if (Array.isArray(node)) return node.map(outline);
      if (!isValidElement(node)) return node;
      const props = Object.entries(node.props).map(([name, value]) => [name, outline(value)]);
      return { type: node.type, key: "tpl" in node.props ? "raw" : node.key, props };
    };
    const files = fc.array(randomJsx, { minLength: 1, maxLength: 12, size: "max" });
    const sameNodes = fc.property(files, (nodes) => {
      const [fast, plain] = both(`export default [${nodes.join(",\n")}];`);
      expect(run(fast, outline)).toEqual(run(plain, outline));
    });
    fc.assert(sameNodes, { seed: 9, numRuns: 50 });
  });

  test("shows every node to a library that hooks their making", () => {
    options.vnode = (node) => void Object.assign(node.props, node.type === "b" && { lang: "en" });
    onTestFinished(() => void Reflect.deleteProperty(options, "vnode"));
    expect(run(compile("export default <p><b /></p>", PATH)).html).toBe(
      '<main><p><b lang="en"></b></p></main>',
    );
  });

  test("leaves alone a file that names another runtime", () => {
    const [fast, plain] = both(
      '/** @jsxImportSource other */ export default <p title="ts-wheels/jsx-runtime" />;',
    );
    expect(fast.code).toBe(plain.code);
  });

  test("changes a function's text when its markup changes, which cached partials rely on", () => {
    const bodyOf = (word) => compile(`export default () => <p>${word}</p>`, PATH).code.replace(/.*\n/, "");
    expect(bodyOf("old")).not.toBe(bodyOf("new"));
  });

  test("keeps the line and column of an error", () => {
    const source = [
      "export default (",
      '  <ul class="é😀">',
      "    <li>one&#x2028;two &copy; {`a",
      "b`}</li>",
      "    <li title={title}>😀 <b>{title.missing.name}</b></li>",
      "  </ul>",
      ");",
    ].join("\n");
    const places = both(source).map((compiled) => {
      try {
        return run(compiled);
      } catch (error) {
        const program = { files: new Set(["page.tsx"]), sourceMap: () => compiled.map };
        mapStack(error, program as never, "/app");
        return /page\.tsx:\d+:\d+/.exec(String((error as Error).stack))?.[0];
      }
    });
    expect(places).toEqual(["page.tsx:5:44", "page.tsx:5:44"]);
  });
});
