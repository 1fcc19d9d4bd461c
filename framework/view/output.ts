import { randomUUID } from "node:crypto";
import type { ComponentChildren, VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { jsx } from "preact/jsx-runtime";
import { prepared, type WriterSettings } from "./html-writer.ts";
import { raw } from "./raw.ts";

/** Rendered HTML. It is a promise only if part of the rendering was async. */
export type Html = string | Promise<string>;

/** Renders nodes with the Preact context of the place where the work was deferred. */
export type RenderHere = (nodes: ComponentChildren) => Html;

/** Calls `next` synchronously if the HTML is ready, so that a page with no async work creates no promise. */
export function whenReady<Result>(
  html: Html,
  next: (html: string) => Result | Promise<Result>,
): Result | Promise<Result> {
  return typeof html === "string" ? next(html) : html.then(next);
}

/**
 * Turns nodes into HTML. Preact renders synchronously, so async work leaves a placeholder. After the render
 * pass, that work runs one item at a time, in page order, and its results replace the placeholders.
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

  /** A placeholder for the HTML that `work` returns. `work` runs after the render pass. */
  defer(work: (render: RenderHere) => Html): VNode {
    return inContext((context) => this.#placeholder(() => work((nodes) => this.render(nodes, context))));
  }

  /**
   * A node that renders `nodes` and passes their HTML through `work`,
   * once everything earlier on the page is done.
   */
  transformInOrder(nodes: ComponentChildren, work: (html: string) => string): VNode {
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

/** A node that calls `render` when Preact reaches it, passing the context at that point. */
export function inContext(render: (context: object) => ComponentChildren): VNode {
  return jsx((_: object, context: object) => render(context), {});
}

/** A faster {@link inContext}, for work that needs no context. */
function inOrder(render: () => ComponentChildren): VNode {
  return jsx(Object.assign(render, { isSelfContained: true }), {});
}
