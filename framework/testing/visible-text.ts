import { HTMLElement, type Node } from "node-html-parser";

const UNSEEN = new Set(["head", "script", "style", "template"]);
const INLINE = new Set([
  "a",
  "abbr",
  "b",
  "code",
  "em",
  "i",
  "mark",
  "small",
  "span",
  "strong",
  "sub",
  "sup",
  "time",
]);
const CONTROLS = new Set(["select", "textarea"]);

/** An element's visible text, with a space between blocks. */
export function visibleText(element: HTMLElement): string {
  return element.childNodes.map(textOf).join("").replace(/\s+/g, " ").trim();
}

/** A label's own text, without that of the control inside it. */
export function labelText(label: HTMLElement): string {
  const own = label.childNodes.filter(
    (node) => !(node instanceof HTMLElement && CONTROLS.has(node.localName)),
  );
  return own.map(textOf).join("").replace(/\s+/g, " ").trim();
}

function textOf(node: Node): string {
  if (!(node instanceof HTMLElement)) return node.text;
  if (UNSEEN.has(node.localName) || node.hasAttribute("hidden")) return "";
  const text = node.childNodes.map(textOf).join("");
  return INLINE.has(node.localName) ? text : ` ${text} `;
}
