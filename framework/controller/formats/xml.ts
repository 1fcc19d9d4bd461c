import { type PlainData, toPlainData } from "./plain-data.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

// Characters that XML 1.0 does not allow, even as character references.
const UNWRITABLE = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** An XML document: `<data>` holding an element per property, and an `<item>` per member of a list. */
export function toXml(data: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("data", toPlainData(data))}`;
}

function element(name: string, value: PlainData): string {
  const isUsableName = /^(?!xml)[a-z_][\w.-]*$/i.test(name);
  const [tag, attributes] = isUsableName ? [name, ""] : ["entry", ` name="${escapeXml(name)}"`];
  if (value === null) return `<${tag}${attributes} nil="true"/>`;
  return `<${tag}${attributes}>${content(value)}</${tag}>`;
}

function content(value: NonNullable<PlainData>): string {
  if (Array.isArray(value)) return value.map((item) => element("item", item)).join("");
  if (typeof value !== "object") return escapeXml(String(value));
  return Object.entries(value)
    .map(([name, member]) => element(name, member))
    .join("");
}

function escapeXml(text: string): string {
  return text
    .replace(UNWRITABLE, "\uFFFD")
    .replace(/[&<>"\r]/g, (character) => ENTITIES[character] ?? character);
}
