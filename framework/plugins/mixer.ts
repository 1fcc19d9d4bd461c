import type { Functions } from "./define.ts";

type Class = abstract new (...args: never[]) => object;

const makers = new WeakMap<object, Mixer>();

/**
 * Gives plugins' functions to one application's classes. They go in a new class, put between the application's
 * topmost class and the one that it extends. So the framework's classes, which every application in the process
 * shares, stay as they are; and the application's own methods win, and reach a plugin's through `super`.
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
    while (!makers.has(Object.getPrototypeOf(top)) && this.isOwn(Object.getPrototypeOf(top)))
      top = Object.getPrototypeOf(top);
    const parent = Object.getPrototypeOf(top);
    if (makers.get(parent) === this) return;

    // Under a test runner, a class outlives the application that was started with it.
    const Base: new (...args: never[]) => object = makers.has(parent)
      ? Object.getPrototypeOf(parent)
      : parent;
    class WithPlugins extends Base {}
    define(WithPlugins, this.statics);
    define(WithPlugins.prototype, this.methods);
    Object.setPrototypeOf(top, WithPlugins);
    Object.setPrototypeOf(top.prototype, WithPlugins.prototype);
    makers.set(WithPlugins, this);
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

/** `host`, as it would be without plugins. */
function coreOf(host: object, builtIn: object): object {
  const get = (_: object, name: string | symbol): unknown => {
    const member: unknown = Reflect.get(builtIn, name, host);
    return typeof member === "function" ? member.bind(host) : member;
  };
  return new Proxy({}, { get });
}
