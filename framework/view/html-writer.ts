import { type ComponentChildren, Fragment, isValidElement, type VNode } from "preact";
import { jsx } from "preact/jsx-runtime";
import { wallClock } from "../support/time/time-zone.ts";
import { type AnyComponent, withResult } from "./component-result.ts";
import { invalidChild } from "./invalid-child.ts";
import { escapeText, plainAttribute, plainTag, withoutSignal } from "./plain-html.ts";
import { markupOf, type PrecompiledMarkup } from "./precompiled-markup.ts";

/** The settings that decide how values are shown. */
export interface WriterSettings {
  readonly environment: string;
  readonly timeZone: string;
}

type Node = VNode<Record<string, unknown>>;

/**
 * Writes as much of `children` as possible straight to HTML, leaving components and special elements for
 * Preact. Those components' results are prepared too, so every child on a page passes through here.
 * `source` names the template, for errors. `isInOrder` is false if Preact has yet to render something earlier
 * on the page.
 */
export function prepared(
  children: unknown,
  settings: WriterSettings,
  source?: string,
  isInOrder = true,
): ComponentChildren {
  if (typeof children === "string" || children === undefined || children === null) return children;
  const writer = new HtmlWriter(settings, source, isInOrder);
  writer.write(children);
  return writer.finish();
}

class HtmlWriter {
  /** The nodes left to Preact, and the HTML before each. */
  readonly #nodes: VNode[] = [];
  readonly #pieces: string[] = [];
  /** The HTML since the last of those nodes. */
  #html = "";

  constructor(
    private readonly settings: WriterSettings,
    private readonly source: string | undefined,
    /** Whether everything earlier on the page has been rendered. */
    private isInOrder: boolean,
  ) {}

  write(child: unknown): void {
    if (typeof child === "string") this.#html += escapeText(child);
    else if (typeof child === "number" || typeof child === "bigint") this.#html += child;
    else if (typeof child === "function") this.#refuse(child);
    else if (typeof child !== "object" || child === null) return;
    else if (Array.isArray(child)) for (const each of child) this.write(each);
    else this.#writeObject(child);
  }

  finish(): ComponentChildren {
    if (this.#html === "" && this.#nodes.length === 0) return null;
    this.#pieces.push(this.#html);
    // Builds the same node as `jsxTemplate`, which takes nodes as arguments and would overflow the stack on a
    // long list.
    return jsx(Fragment, { tpl: this.#pieces, exprs: this.#nodes } as object);
  }

  #writeObject(child: object): void {
    const markup = markupOf(child);
    if (markup?.nodes) this.write(markup.nodes);
    else if (markup) this.#writeMarkup(markup);
    else if (isValidElement(child)) this.#writeNode(child);
    else if (child instanceof Date && !Number.isNaN(child.getTime()))
      this.#html += wallClock(child, this.settings.timeZone).slice(0, -".000".length).replace("T", " ");
    else this.#refuse(child);
  }

  #writeMarkup({ jsx: { html, places }, values }: PrecompiledMarkup): void {
    this.#html += html[0];
    for (let index = 0; index < places.length; index++) {
      const place = places[index];
      const value = values[index];
      if (typeof place === "function") this.#html += place(value);
      else this.write(place === "only" ? withoutSignal(value) : value);
      this.#html += html[index + 1];
    }
  }

  #writeNode(node: Node): void {
    const { type, props } = node;
    if (typeof type === "string") this.#writeElement(type, node);
    else if (type !== Fragment) this.#writeComponent(type, props);
    else if ("children" in props) this.write(props.children);
    else this.#writeChildless(node);
  }

  /** A fragment without children is empty, or is how Preact holds raw HTML (`tpl`) and comments. */
  #writeChildless(fragment: Node): void {
    const { tpl } = fragment.props;
    if (Array.isArray(tpl) && tpl.length === 1) this.#html += tpl[0];
    else this.#leaveToPreact(fragment);
  }

  #writeElement(name: string, node: Node): void {
    const { props } = node;
    const children = withoutSignal(props.children);
    const tag = plainTag(name);
    const attributes = tag && !(tag.isVoid && children !== undefined) ? attributesOf(props) : undefined;
    if (tag && attributes !== undefined) {
      this.#html += tag.start + attributes + tag.middle;
      this.write(children);
      this.#html += tag.end;
    } else if (typeof children !== "function" && (typeof children !== "object" || children === null)) {
      this.#leaveToPreact(node);
    } else {
      const content = prepared(children, this.settings, this.source, this.isInOrder) ?? "";
      this.#leaveToPreact({ ...node, props: { ...props, children: content } });
    }
  }

  #writeComponent(component: AnyComponent, props: Node["props"]): void {
    const html = shortcutOf(component, props);
    if (html !== undefined) return void (this.#html += html);
    // Calling it directly skips Preact's overhead,
    // but is safe only once everything before it has been rendered.
    if (this.isInOrder && isSelfContained(component)) return this.write(component(props));
    const { settings } = this;
    const source = component.owner ?? this.source;
    this.#leaveToPreact(
      jsx(
        withResult(component, (result) => prepared(result, settings, source)),
        props,
      ),
    );
  }

  #leaveToPreact(node: VNode): void {
    this.#pieces.push(this.#html);
    this.#nodes.push(node);
    this.#html = "";
    this.isInOrder = false;
  }

  /**
   * Throws in development. Elsewhere the child is skipped, as Preact does,
   * so one bad value cannot break a page.
   */
  #refuse(child: object): void {
    const { environment } = this.settings;
    if (environment === "design" || environment === "development")
      throw invalidChild(child, this.source, this.#html);
  }
}

/** An element's attributes as HTML. Undefined if any of them must be left to Preact. */
function attributesOf(props: Node["props"]): string | undefined {
  let html = "";
  for (const name in props) {
    if (name === "children") continue;
    const write = plainAttribute(name);
    if (write === null) return undefined;
    html += write(props[name]);
  }
  return html;
}

function isSelfContained(component: AnyComponent): component is (props: object) => ComponentChildren {
  return component.isSelfContained === true;
}

/** A helper's HTML from its fast path, if it has one that applies. */
function shortcutOf(component: AnyComponent, props: object): string | undefined {
  try {
    return component.shortcut?.(props);
  } catch {
    // Ignored: the helper throws again when Preact calls it, with a stack trace that points to its tag.
    return undefined;
  }
}
