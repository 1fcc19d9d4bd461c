import type { Node } from "oxc-parser";
import { escapeText, plainAttribute, plainTag } from "../view/plain-html.ts";
import type { Slot } from "../view/precompiled.ts";
import { constantOf, type JsxCalls, type Markup } from "./jsx-calls.ts";

const ALIASES = new Map([
  ["className", "class"],
  ["htmlFor", "for"],
]);

const attributeName = (prop: string): string => ALIASES.get(prop) ?? prop;

/** A JSX tree as static pieces of HTML, and the expressions whose values go between them. */
export class HtmlTemplate {
  readonly html = [""];
  readonly slots: Slot[] = [];
  /** In source order, which is also the order of evaluation. */
  readonly expressions: Node[] = [];
  /**
   * The source of a `NodeBuilder`: a function that builds ordinary Preact nodes from the expressions' values.
   */
  builder = "";

  private constructor(private readonly calls: JsxCalls) {}

  /** The template for a node. Undefined unless the node is markup whose HTML does not depend on its context. */
  static of(node: Node, calls: JsxCalls): HtmlTemplate | undefined {
    const template = new HtmlTemplate(calls);
    const code = template.#addMarkup(node);
    if (code === undefined) return undefined;
    template.builder = `(h, v) => ${code}`;
    return template;
  }

  // Each `add…` method writes a part's HTML, and returns the builder's code for the same part.

  #addMarkup(node: Node): string | undefined {
    const markup = this.calls.markupOf(node);
    const parts = markup && partsOf(markup);
    if (!markup || !parts) return undefined;

    const { tag, attributes, children } = parts;
    if (tag) this.#write(tag.start);
    const props = attributes.map(([name, value]) => `${asciiJson(name)}: ${this.#addAttribute(name, value)}`);
    if (tag) this.#write(tag.middle);
    if (children) props.push(`children: ${this.#addChild(children, tag ? "children" : null)}`);
    if (tag) this.#write(tag.end);
    const key = markup.key ? `, ${this.#addExpression(markup.key, "key")}` : "";
    return `h(${asciiJson(markup.tag ?? null)}, {${props.join(", ")}}${key})`;
  }

  #addAttribute(prop: string, value: Node): string {
    const name = attributeName(prop);
    const constant = constantOf(value);
    if (constant === undefined) return this.#addExpression(value, name);
    this.#write(plainAttribute(name)?.(constant) ?? "");
    return literal(constant);
  }

  #addChild(node: Node, slot: Slot): string {
    const constant = constantOf(node);
    if (constant !== undefined) {
      if (typeof constant !== "boolean") this.#write(escapeText(String(constant)));
      return literal(constant);
    }
    if (node.type === "ArrayExpression" && node.elements.every((each) => each?.type !== "SpreadElement"))
      return `[${node.elements.map((each) => `${each ? this.#addChild(each, null) : ""},`).join("")}]`;
    return this.#addMarkup(node) ?? this.#addExpression(node, slot);
  }

  #addExpression(node: Node, slot: Slot): string {
    this.slots.push(slot);
    this.html.push("");
    return `v[${this.expressions.push(node) - 1}]`;
  }

  #write(html: string): void {
    this.html[this.html.length - 1] += html;
  }
}

/** Splits markup into its tag, attributes and children. Undefined if it cannot be precompiled. */
function partsOf({ tag: tagName, props }: Markup) {
  const last = props.at(-1);
  const children = last?.[0] === "children" ? last[1] : undefined;
  const attributes = children ? props.slice(0, -1) : props;
  if (tagName === undefined) return attributes.length === 0 ? { attributes, children } : undefined;

  const tag = plainTag(tagName);
  const names = new Set(attributes.map(([name]) => attributeName(name)));
  const arePlain = names.size === attributes.length && [...names].every((name) => plainAttribute(name));
  return tag && arePlain && !(children && tag.isVoid) ? { tag, attributes, children } : undefined;
}

function literal(constant: string | number | boolean): string {
  return typeof constant === "string" ? asciiJson(constant) : String(constant);
}

/** JSON with non-ASCII characters escaped, since JavaScript counts U+2028 and U+2029 as line breaks. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
