import type { Component, ComponentChildren, ComponentClass, ComponentType } from "preact";

type Props = Record<string, unknown>;

/** A component, with what the framework's templates and helpers add to theirs. */
export type AnyComponent = ComponentType<Props> & {
  readonly contextType?: unknown;
  readonly owner?: string | undefined;
  /** It uses no hooks or context, like the built-in helpers, so it can be called without Preact. */
  readonly isSelfContained?: boolean;
  readonly shortcut?: (props: object) => string | undefined;
};

type Change = (result: ComponentChildren) => ComponentChildren;

/** The same component, with its hooks and context, whose result passes through `change`. */
export function withResult(component: AnyComponent, change: Change): ComponentType<Props> {
  if (isClass(component)) return classWithResult(component, change);
  // Preact passes a second argument, which its types leave out.
  const render: (this: unknown, props: Props, context: unknown) => ComponentChildren = component;
  // A method, because Preact reads `prototype`, which V8 would have to make for each ordinary function.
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
  // Making a class for each node would be slow, so Preact is handed a constructor that changes each instance.
  return new Proxy(Class, {
    construct(_, args) {
      const instance: Component<Props> = Reflect.construct(Class, args);
      const render = instance.render.bind(instance);
      instance.render = (...given) => change(render(...given));
      return instance;
    },
  });
}
