import type { Node } from "oxc-parser";
import { escapeText, plainAttribute, plainTag } from "../view/plain-html.ts";
import type { Slot } from "../view/precompiled.ts";
import { constantOf, type JsxCalls, type Markup } from "./jsx-calls.ts";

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

    const { tag, attributes, children } = parts;
    if (tag) {
      this.#write(tag.start);
      for (const [name, value] of attributes) this.#addAttribute(name, value);
      this.#write(tag.middle);
    }
    if (children) this.#addChild(children, tag ? "children" : null);
    if (tag) this.#write(tag.end);
    if (markup.key) this.#addExpression(markup.key, "key");
    return true;
  }

  #addAttribute(name: string, value: Node): void {
    const constant = constantOf(value);
    if (constant === undefined) this.#addExpression(value, name);
    else this.#write(plainAttribute(name)?.(constant) ?? "");
  }

  #addChild(node: Node, slot: Slot): void {
    const constant = constantOf(node);
    if (constant !== undefined) {
      if (typeof constant !== "boolean") this.#write(escapeText(String(constant)));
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

/** The parts of markup that can be written ahead of time. */
function partsOf({ tag: tagName, props }: Markup) {
  const last = props.at(-1);
  const children = last?.[0] === "children" ? last[1] : undefined;
  const attributes = (children ? props.slice(0, -1) : props).map(
    ([name, value]) => [ALIASES.get(name) ?? name, value] as const,
  );
  if (tagName === undefined) return attributes.length === 0 ? { attributes, children } : undefined;

  const tag = plainTag(tagName);
  const names = new Set(attributes.map(([name]) => name));
  const arePlain = names.size === attributes.length && [...names].every((name) => plainAttribute(name));
  return tag && arePlain && !(children && tag.isVoid) ? { tag, attributes, children } : undefined;
}
