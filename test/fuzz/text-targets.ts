import { h } from "preact";
import * as wheels from "ts-wheels";
import { expect } from "vitest";
import { parse, site } from "../view/rendering.ts";
import { pieces, type Target } from "./target.ts";

const TEXT = pieces(
  `<¦>¦<a¦</a>¦<b ¦<script>¦<!--¦-->¦=¦="¦&¦&amp;¦&#¦;¦http://¦a.b¦@¦.¦(¦)¦-¦_¦\r¦\n\n¦ ¦ab¦aB¦s¦\u200d¦🇳¦👩`,
);
const { render } = site();

const textFunctions = {
  capitalize: wheels.capitalize,
  titleize: wheels.titleize,
  humanize: (text) => wheels.humanize(text, { except: ["aB"] }),
  pluralize: wheels.pluralize,
  singularize: wheels.singularize,
  truncate: wheels.truncate,
  wordTruncate: wheels.wordTruncate,
  excerpt: (text) => wheels.excerpt(text, "ab", { radius: 3 }) + wheels.excerpt("Some text", text),
  stripTags: wheels.stripTags,
  stripLinks: wheels.stripLinks,
};

const component = (name, elements, propsFor = (text): object => ({ text })): Target => ({
  name,
  pieces: TEXT,
  read: (text) => render((helpers) => h(helpers[name], propsFor(text))),
  check(html) {
    for (const element of parse(html).querySelectorAll("*")) {
      expect(elements).toContain(element.localName);
      expect(element.getAttribute("href") ?? "http:").toMatch(/^(https?|mailto):/i);
      expect(element.getAttributeNames().join()).toMatch(/^(href|class|)$/);
    }
  },
});

export const textTargets: Target[] = [
  ...Object.entries(textFunctions).map(([name, read]) => ({
    name,
    pieces: TEXT,
    read: (text) => read(text),
    check: (result) => expect(result).toBeTypeOf("string"),
  })),
  component("AutoLink", ["a"]),
  component("SimpleFormat", ["p", "br"]),
  component("Highlight", ["span"], (text) => ({ text, phrases: ["ab", "<", text.slice(0, 3)] })),
  {
    ...component("Highlight", ["span"], (phrases) => ({ text: "a b <i> ab", phrases, delimiter: " " })),
    name: "Highlight's phrases",
  },
];
