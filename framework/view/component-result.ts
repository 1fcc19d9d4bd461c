import type { Component, ComponentChildren, ComponentClass, ComponentType } from "preact";

type Props = Record<string, unknown>;

/** A component, with the extra properties that the framework's templates and helpers have. */
export type AnyComponent = ComponentType<Props> & {
  readonly contextType?: unknown;
  readonly owner?: string | undefined;
  /**
   * True if it uses no hooks or context, and so can be called without Preact. The built-in helpers set it.
   */
  readonly isSelfContained?: boolean;
  readonly shortcut?: (props: object) => string | undefined;
};

type Change = (result: ComponentChildren) => ComponentChildren;

/** Wraps a component so that its result passes through `change`. Its hooks and context still work. */
export function withResult(component: AnyComponent, change: Change): ComponentType<Props> {
  if (isClass(component)) return classWithResult(component, change);
  // Preact passes a second argument, which its types leave out.
  const render: (this: unknown, props: Props, context: unknown) => ComponentChildren = component;
  // A method has no `prototype`. Preact reads that property,
  // which makes V8 allocate one for an ordinary function.
  const { changed } = {
    changed(this: void, props: Props, context?: unknown): ComponentChildren {
      return change(render.call(this, props, context));
    },
  };
  const { contextType } = component;
  return contextType ? Object.assign(changed, { contextType }) : changed;
}

function isClass(component: ComponentType<Props>): component is ComponentClass<Props> {
  return typeof component.prototype?.render === "function";
}

function classWithResult(Class: ComponentClass<Props>, change: Change): ComponentClass<Props> {
  // A subclass for each node would be slow, so a proxy wraps each instance's `render` instead.
  return new Proxy(Class, {
    construct(_, args) {
      const instance: Component<Props> = Reflect.construct(Class, args);
      const render = instance.render.bind(instance);
      instance.render = (...given) => change(render(...given));
      return instance;
    },
  });
}
