interface Initialisable {
  init(): void;
}

const alreadyRun = (): void => {};

/**
 * Runs every `static init()` that a class has or inherits, the base class's first, each once.
 * Forgetting `super.init()` therefore cannot drop a base class's filter or validation, and calling it
 * does not declare them twice.
 */
export function runInits(target: Initialisable): void {
  const owners: Initialisable[] = [];
  for (let owner = target; owner !== null; owner = Object.getPrototypeOf(owner)) {
    if (Object.hasOwn(owner, "init")) owners.unshift(owner);
  }
  // oxlint-disable-next-line typescript/unbound-method -- each is called on the target below
  const inits = new Map(owners.map((owner) => [owner, owner.init]));
  try {
    for (const [owner, init] of inits) {
      init.call(target);
      owner.init = alreadyRun;
    }
  } finally {
    for (const [owner, init] of inits) owner.init = init;
  }
}
