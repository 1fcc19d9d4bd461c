import type { Functions } from "./define.ts";

type Class = abstract new (...args: never[]) => object;

const mixerByClass = new WeakMap<object, Mixer>();

/**
 * Mixes plugin functions into one application's classes, by inserting a class between the application's
 * topmost class and its parent. The framework's classes, which every application in the process shares, stay
 * unchanged. The application's own methods take precedence, and can call a plugin's through `super`.
 */
export class Mixer {
  constructor(
    private readonly methods: Functions,
    private readonly statics: Functions,
    /** Whether the application declares a class, rather than the framework or a package. */
    private readonly isOwn: (candidate: Class) => boolean,
  ) {}

  readonly mixInto = (target: Class): void => {
    if (Object.keys({ ...this.methods, ...this.statics }).length === 0) return;
    let top = target;
    while (!mixerByClass.has(Object.getPrototypeOf(top)) && this.isOwn(Object.getPrototypeOf(top)))
      top = Object.getPrototypeOf(top);
    const parent = Object.getPrototypeOf(top);
    if (mixerByClass.get(parent) === this) return;

    // Under a test runner a class can outlive its application,
    // so replace any earlier application's plugin class.
    const Base: new (...args: never[]) => object = mixerByClass.has(parent)
      ? Object.getPrototypeOf(parent)
      : parent;
    class WithPlugins extends Base {}
    define(WithPlugins, this.statics);
    define(WithPlugins.prototype, this.methods);
    Object.setPrototypeOf(top, WithPlugins);
    Object.setPrototypeOf(top.prototype, WithPlugins.prototype);
    mixerByClass.set(WithPlugins, this);
  };
}

function define(layer: object, functions: Functions): void {
  if (Object.keys(functions).length === 0) return;
  for (const [name, value] of Object.entries(functions)) {
    Object.defineProperty(layer, name, { value, writable: true, configurable: true });
  }
  const builtIn: object = Object.getPrototypeOf(layer);
  Object.defineProperty(layer, "core", {
    get(this: object) {
      return coreOf(this, builtIn);
    },
  });
}

/** The value of `this.core`: the members that `receiver` would have without plugins. */
function coreOf(receiver: object, builtIn: object): object {
  const get = (_: object, name: string | symbol): unknown => {
    const member: unknown = Reflect.get(builtIn, name, receiver);
    return typeof member === "function" ? member.bind(receiver) : member;
  };
  return new Proxy({}, { get });
}
