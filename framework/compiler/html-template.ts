import type { Node } from "oxc-parser";
import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { attributeHtml, type Slot } from "../view/precompiled.ts";
import { constantOf, type JsxCalls, type Markup } from "./jsx-calls.ts";

/** Preact's renderer treats these, or what is inside them, in a way of their own. */
const SPECIAL_TAGS = new Set(["svg", "select", "option", "textarea"]);
const PLAIN_TAG = /^[a-z][a-z\d-]*$/;
/** Names that are written as they stand. Those with capitals depend on whether an `<svg>` is around them. */
const PLAIN_ATTRIBUTE = /^(?!on|(?:key|ref|children|panose1)$)[a-z][a-z\d:-]*$/;
const ALIASES = new Map([
  ["className", "class"],
  ["htmlFor", "for"],
]);

/** Nested elements as pieces of HTML, and the expressions whose values go between the pieces. */
export class HtmlTemplate {
  readonly html = [""];
  readonly slots: Slot[] = [];
  /** In the order of the source, which is the order in which they are evaluated. */
  readonly expressions: Node[] = [];

  private constructor(private readonly calls: JsxCalls) {}

  /** Undefined unless the node is markup that renders alike wherever it is put. */
  static of(node: Node, calls: JsxCalls): HtmlTemplate | undefined {
    const template = new HtmlTemplate(calls);
    return template.#addMarkup(node) ? template : undefined;
  }

  #addMarkup(node: Node): boolean {
    const markup = this.calls.markupOf(node);
    const parts = markup && partsOf(markup);
    if (!markup || !parts) return false;

    const { tag, key } = markup;
    if (tag !== undefined) {
      this.#write(`<${tag}`);
      for (const [name, value] of parts.attributes) this.#addAttribute(name, value);
      this.#write(isVoid(tag) ? "/>" : ">");
    }
    if (parts.children) this.#addChild(parts.children, tag === undefined ? null : "children");
    if (tag !== undefined && !isVoid(tag)) this.#write(`</${tag}>`);
    if (key) this.#addExpression(key, "key");
    return true;
  }

  #addAttribute(name: string, value: Node): void {
    const constant = constantOf(value);
    if (constant === undefined) this.#addExpression(value, name);
    else this.#write(attributeHtml(name, constant));
  }

  #addChild(node: Node, slot: Slot): void {
    const constant = constantOf(node);
    if (constant !== undefined) {
      this.#write(renderToString(h("i", null, constant)).slice("<i>".length, -"</i>".length));
    } else if (
      node.type === "ArrayExpression" &&
      node.elements.every((each) => each?.type !== "SpreadElement")
    ) {
      for (const element of node.elements) if (element) this.#addChild(element, null);
    } else if (!this.#addMarkup(node)) {
      this.#addExpression(node, slot);
    }
  }

  #addExpression(node: Node, slot: Slot): void {
    this.expressions.push(node);
    this.slots.push(slot);
    this.html.push("");
  }

  #write(html: string): void {
    this.html[this.html.length - 1] += html;
  }
}

/** The attributes and children of markup that can be written ahead of time. */
function partsOf({ tag, props }: Markup) {
  const last = props.at(-1);
  const children = last?.[0] === "children" ? last[1] : undefined;
  const attributes = (children ? props.slice(0, -1) : props).map(
    ([name, value]) => [ALIASES.get(name) ?? name, value] as const,
  );
  const names = new Set(attributes.map(([name]) => name));
  const isPlain =
    tag === undefined
      ? attributes.length === 0
      : PLAIN_TAG.test(tag) &&
        !SPECIAL_TAGS.has(tag) &&
        !(children && isVoid(tag)) &&
        names.size === attributes.length &&
        [...names].every((name) => PLAIN_ATTRIBUTE.test(name));
  return isPlain ? { attributes, children } : undefined;
}

function isVoid(tag: string): boolean {
  return renderToString(h(tag, null)).endsWith("/>");
}
