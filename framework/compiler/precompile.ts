import { createHash } from "node:crypto";
import { type Node, parseSync } from "oxc-parser";
import { asciiJson, HtmlTemplate } from "./html-template.ts";
import { JSX_RUNTIME, JsxCalls } from "./jsx-calls.ts";
import { childrenOf } from "./syntax-tree.ts";

/**
 * Replaces the JSX calls in compiled code with templates of ready-made HTML. Every expression stays at its
 * line and column, so the code's source map still holds. The templates are declared on the first line.
 */
export function precompile(code: string): string {
  if (!code.includes(JSX_RUNTIME)) return code;
  const { program, errors } = parseSync("compiled.js", code, { sourceType: "script" });
  const [directive] = program.body;
  if (errors.length > 0 || directive === undefined) return code;

  const characters = code.split("");
  const declarations = new Set<string>();
  for (const [call, template] of templatesIn(program, new JsxCalls(program))) {
    const definition = `${asciiJson(template.html)}, ${asciiJson(template.slots)}, ${template.builder}`;
    // Named by a hash of its content. A cached partial's key includes its function's source, so the key then
    // changes when the markup does.
    const name = `__html_${createHash("sha256").update(definition).digest("hex").slice(0, 12)}`;
    declarations.add(` const ${name} = require("${JSX_RUNTIME}").precompiled(${definition});`);
    overwrite(characters, call, name, template.expressions);
  }
  characters[directive.end - 1] += [...declarations].join("");
  return characters.join("");
}

function* templatesIn(node: Node, calls: JsxCalls): Generator<[Node, HtmlTemplate]> {
  const template = HtmlTemplate.of(node, calls);
  if (template) yield [node, template];
  for (const inner of template?.expressions ?? childrenOf(node)) yield* templatesIn(inner, calls);
}

/**
 * Rewrites `call` as `name(…expressions)` in place, overwriting the code between the expressions with spaces.
 */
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
