import { randomUUID } from "node:crypto";
import type { ComponentChildren, VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { jsx } from "preact/jsx-runtime";
import { prepared, type WriterSettings } from "./html-writer.ts";
import { raw } from "./raw.ts";

/** HTML, which is a promise only if part of it had to wait. */
export type Html = string | Promise<string>;

/** Renders nodes as if they stood where the work was put off. */
export type RenderHere = (nodes: ComponentChildren) => Html;

/** Continues with HTML at once if it is ready, so that a page with nothing to wait for costs no promise. */
export function whenReady<Result>(
  html: Html,
  next: (html: string) => Result | Promise<Result>,
): Result | Promise<Result> {
  return typeof html === "string" ? next(html) : html.then(next);
}

/**
 * Turns nodes into HTML. Preact renders synchronously, so work that must wait leaves a placeholder, and
 * such work is done after the pass, one piece at a time in the order of the page.
 */
export class Output {
  #waiting: (() => Promise<void>)[] = [];
  readonly #results: string[] = [];
  #secret: string | undefined;

  constructor(private readonly settings: WriterSettings) {}

  render(nodes: ComponentChildren, context: object): Html {
    const waiting = (this.#waiting = []);
    const html = this.#draft(nodes, context);
    return waiting.length === 0 ? html : this.#finish(html, waiting);
  }

  /** Stands for the HTML that `work` gives after the pass. */
  defer(work: (render: RenderHere) => Html): VNode {
    return inContext((context) => this.#placeholder(() => work((nodes) => this.render(nodes, context))));
  }

  /** Stands for what `work` makes of the HTML of `nodes`, once everything before them on the page is done. */
  inTurn(nodes: ComponentChildren, work: (html: string) => string): VNode {
    const finish = (html: string): VNode =>
      this.#waiting.length === 0 ? raw(work(html)) : this.#placeholder(() => work(this.#fill(html)));
    return nodes === undefined
      ? inOrder(() => finish(""))
      : inContext((context) => finish(this.#draft(nodes, context)));
  }

  #draft(children: ComponentChildren, context: object): string {
    // The renderer takes any children, though it declares only a node.
    return renderToString(prepared(children, this.settings) as VNode, context);
  }

  #placeholder(work: () => Html): VNode {
    const index = this.#results.push("") - 1;
    this.#waiting.push(async () => {
      this.#results[index] = await work();
    });
    return raw(`<!--${(this.#secret ??= randomUUID())}:${index}-->`);
  }

  async #finish(html: string, waiting: readonly (() => Promise<void>)[]): Promise<string> {
    for (const work of waiting) await work();
    return this.#fill(html);
  }

  #fill(html: string): string {
    return html.replace(/<!--([\da-f-]{36}):(\d+)-->/g, (comment, secret: string, index: string) =>
      secret === this.#secret ? (this.#results[Number(index)] ?? "") : comment,
    );
  }
}

/** A node that is worked out when Preact reaches it, with the context of that place. */
export function inContext(render: (context: object) => ComponentChildren): VNode {
  return jsx((_: object, context: object) => render(context), {});
}

/** The same for work that needs no context, which is quicker. */
function inOrder(render: () => ComponentChildren): VNode {
  return jsx(Object.assign(render, { isSelfContained: true }), {});
}
