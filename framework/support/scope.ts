import { AsyncLocalStorage } from "node:async_hooks";

/** A value for one slot, ready to pass to {@link runInScope}. */
export interface Binding<Value = unknown> {
  readonly slot: object;
  readonly value: Value;
}

interface Frame {
  readonly bindings: readonly Binding[];
  readonly outer: Frame | undefined;
}

// The only AsyncLocalStorage: each further one would slow every promise in the process.
const storage = new AsyncLocalStorage<Frame>();

/** A typed async-local variable: its value follows a request or transaction through its async calls. */
export class ScopeSlot<Value> {
  /** The value bound by the nearest enclosing {@link runInScope}. */
  get(): Value | undefined {
    for (let frame = storage.getStore(); frame !== undefined; frame = frame.outer) {
      // Only `with` makes a binding for this slot, so the value has the slot's type.
      for (const binding of frame.bindings) if (binding.slot === this) return binding.value as Value;
    }
    return undefined;
  }

  with(value: Value): Binding<Value> {
    return { slot: this, value };
  }
}

/** Runs `work`, and all that it starts, with these slots bound. Other slots keep their values. */
export function runInScope<Result>(bindings: readonly Binding[], work: () => Result): Result {
  return storage.run({ bindings, outer: storage.getStore() }, work);
}
