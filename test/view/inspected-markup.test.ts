import { afterAll, expect, test } from "vitest";
import { startApp } from "../support/app.ts";
import { controller } from "../support/sources.ts";

// The views themselves never mention props, types or Preact.
const cases = {
  cloned: ['marked(<p class="a">{"<"}<b>x</b></p>)', '<p class="a" lang="en">&lt;<b>x</b></p>'],
  fromVariable: ["<MarkAll>{rows}</MarkAll>", '<li lang="en">1</li><li lang="en">2</li>'],
  nested: [
    "<MarkInner><ul><li>a</li>{rows}</ul></MarkInner>",
    '<li lang="en">a</li><li lang="en">1</li><li lang="en">2</li>',
  ],
  fragment: ["<MarkInner><><i /><b /></></MarkInner>", '<i lang="en"></i><b lang="en"></b>'],
  described: ["rows.map(describe)", "li 1 1;li 2 2;"],
  copied: ["<div>{{ ...rows[0] }}</div>", "<div><li>1</li></div>"],
  changed: ["<ul>{retitled(<li>a</li>)}</ul>", '<ul><li title="new">a</li></ul>'],
  helperInside: [
    '<p>{retarget(<p><h.LinkTo action="a">A</h.LinkTo></p>)}</p>',
    '<p><a href="/notes/b">A</a></p>',
  ],
  helperResult: ['marked(h.LinkTo({ href: "/", text: "A" }))', '<a href="/" lang="en">A</a>'],
};

const app = await startApp({
  files: {
    ...controller("Notes"),
    "app/views/nodes.ts": `import { cloneElement, toChildArray } from "preact";
      export const marked = (node) => cloneElement(node, { lang: "en" });
      export const MarkAll = ({ children }) => toChildArray(children).map(marked);
      export const MarkInner = ({ children }) => MarkAll(children.props);
      export const describe = ({ type, key, props }) => [type, key, props.children].join(" ") + ";";
      export const retitled = (node) => ((node.props.title = "new"), node);
      export const retarget = (node) => cloneElement(node.props.children, { action: "b" });`,
    ...Object.fromEntries(
      Object.entries(cases).map(([name, [markup]]) => [
        `app/views/notes/${name}.tsx`,
        `import { view } from "ts-wheels";
        import { describe, MarkAll, marked, MarkInner, retarget, retitled } from "../nodes";
        const rows = [1, 2].map((number) => <li key={number}>{number}</li>);
        export default view("notes/${name}", (_, h) => ${markup});`,
      ]),
    ),
  },
});
afterAll(app.close);

test.each(Object.entries(cases))("another file sees markup as it was written: %s", async (name, [, html]) => {
  expect((await app.get(`/notes/${name}`)).body).toBe(html);
});
