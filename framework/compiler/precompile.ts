import { createHash } from "node:crypto";
import { type Node, parseSync } from "oxc-parser";
import { HtmlTemplate } from "./html-template.ts";
import { JSX_RUNTIME, JsxCalls } from "./jsx-calls.ts";
import { childrenOf } from "./syntax-tree.ts";

/** Signs of code that takes nodes apart, and so must find the elements that it wrote. */
const READS_NODES = /\.props\b|require\("preact(?:\/compat)?"\)/;

/**
 * Replaces the JSX calls in compiled code with templates of ready-made HTML. Every expression stays at its
 * line and column, so the code's source map still holds. The templates are declared on the first line.
 */
export function precompile(code: string): string {
  if (!code.includes(JSX_RUNTIME) || READS_NODES.test(code)) return code;
  const { program, errors } = parseSync("compiled.js", code, { sourceType: "script" });
  const [directive] = program.body;
  if (errors.length > 0 || directive === undefined) return code;

  const characters = code.split("");
  const declarations = new Set<string>();
  for (const [call, template] of templatesIn(program, new JsxCalls(program), false)) {
    const definition = `${asciiJson(template.html)}, ${asciiJson(template.slots)}`;
    // Named after its content, since a cached partial's key covers the text of its function.
    const name = `__html_${createHash("sha256").update(definition).digest("hex").slice(0, 12)}`;
    declarations.add(` const ${name} = require("${JSX_RUNTIME}").precompiled(${definition});`);
    overwrite(characters, call, name, template.expressions);
  }
  characters[directive.end - 1] += [...declarations].join("");
  return characters.join("");
}

/** A component may look at the elements that it is handed, so those stay, and only their content is a template. */
function* templatesIn(node: Node, calls: JsxCalls, isHanded: boolean): Generator<[Node, HtmlTemplate]> {
  const kind = calls.kindOf(node);
  const template = kind && !isHanded ? HtmlTemplate.of(node, calls) : undefined;
  if (template) yield [node, template];

  const areHanded = kind === "component" || (isHanded && kind !== "element");
  for (const inner of template?.expressions ?? childrenOf(node)) yield* templatesIn(inner, calls, areHanded);
}

/** Turns `call` into `name(…expressions)` by blanking all that lies between the expressions. */
function overwrite(characters: string[], call: Node, name: string, expressions: readonly Node[]): void {
  let position = call.start;
  let pending = `${name}(`;
  const blankUpTo = (end: number): void => {
    for (; position < end; position++) {
      if (characters[position] === "\n") continue;
      characters[position] = pending.charAt(0) || " ";
      pending = pending.slice(1);
    }
  };
  for (const { start, end } of expressions) {
    blankUpTo(start);
    [position, pending] = [end, ","];
  }
  blankUpTo(call.end - 1);
}

/** JavaScript counts two characters beyond ASCII as the end of a line. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
