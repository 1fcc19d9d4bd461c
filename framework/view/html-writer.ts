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
 * Children as Preact's renderer should get them: HTML as far as it can be written at once, with the components
 * and unusual elements left in between. What those components return is prepared in its turn, so every child
 * on a page passes through here. `source` names the template that they came from, for errors.
 * `isNext` is false if Preact has yet to render something that comes before them.
 */
export function prepared(
  children: unknown,
  settings: WriterSettings,
  source?: string,
  isNext = true,
): ComponentChildren {
  if (typeof children === "string" || children === undefined || children === null) return children;
  const writer = new HtmlWriter(settings, source, isNext);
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
    /** Whether all that comes earlier on the page has been rendered. */
    private isNext: boolean,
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
    // What `jsxTemplate` makes. That takes the nodes as arguments, and a long list would overflow the stack.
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
      const content = prepared(children, this.settings, this.source, this.isNext) ?? "";
      this.#leaveToPreact({ ...node, props: { ...props, children: content } });
    }
  }

  #writeComponent(component: AnyComponent, props: Node["props"]): void {
    const html = shortcutOf(component, props);
    if (html !== undefined) return void (this.#html += html);
    // Calling it here spares Preact's work for a component, but must keep to the order of the page.
    if (this.isNext && isSelfContained(component)) return this.write(component(props));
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
    this.isNext = false;
  }

  /** Outside development it is left out, as Preact would, so that one odd value cannot take a page down. */
  #refuse(child: object): void {
    const { environment } = this.settings;
    if (environment === "design" || environment === "development")
      throw invalidChild(child, this.source, this.#html);
  }
}

/** Undefined if one of them is an attribute that only Preact can write. */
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

/** A helper's HTML, if it has a shortcut to it. */
function shortcutOf(component: AnyComponent, props: object): string | undefined {
  try {
    return component.shortcut?.(props);
  } catch {
    // It fails again when Preact calls it, with a stack that leads to its tag.
    return undefined;
  }
}
