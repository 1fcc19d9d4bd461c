import { WheelsError } from "../support/error.ts";

const EXCERPT_LENGTH = 40;

/** The error for a child that cannot be rendered. `before` is the HTML that precedes it. */
export function invalidChild(child: object, template: string | undefined, before: string): WheelsError {
  const [what, suggestion] = describe(child);
  const excerpt = before.slice(-EXCERPT_LENGTH).replaceAll("`", "'");
  const place = (template ? ` in \`${template}\`` : "") + (excerpt ? `, after \`${excerpt}\`` : "");
  return new WheelsError("Wheels.InvalidChild", `${what} cannot be shown${place}.`, { suggestion });
}

function describe(child: object): [what: string, suggestion: string] {
  if (typeof child === "function") {
    const what = child.name ? `The function \`${child.name}\`` : "A function";
    return [what, "Call it, or write it as a tag if it is a component."];
  }
  if (child instanceof Date) return ["An invalid date", "Check the value that the date was made from."];
  if ("then" in child)
    return ["A promise", "A view cannot wait. Await it in the action, or in a partial's `dataFunction`."];

  const className: unknown = Object.getPrototypeOf(child)?.constructor?.name;
  const what =
    typeof className === "string" && className !== "Object" ? `A \`${className}\`` : "A plain object";
  return Symbol.iterator in child && !ArrayBuffer.isView(child)
    ? [what, "Make an array of it, as in `[...items]`."]
    : [what, "Show one of its properties, or turn it into text with `String` or `JSON.stringify`."];
}
