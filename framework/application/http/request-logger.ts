import type { FastifyBaseLogger, FastifyInstance } from "fastify";

type Level = "fatal" | "error" | "warn" | "info" | "debug" | "trace" | "silent";

/** A request's logger that is created on first use. */
class LazyLogger {
  #made: FastifyBaseLogger | undefined;

  constructor(private readonly make: () => FastifyBaseLogger) {}

  get #logger(): FastifyBaseLogger {
    return (this.#made ??= this.make());
  }

  get level(): string {
    return this.#logger.level;
  }

  set level(level: string) {
    this.#logger.level = level;
  }

  child(...given: Parameters<FastifyBaseLogger["child"]>): FastifyBaseLogger {
    return this.#logger.child(...given);
  }

  /** Does not create the logger: Fastify calls this twice per request, and level `fatal` logs neither. */
  info(...given: unknown[]): void {
    if (this.#made !== undefined) this.#log("info", given);
  }

  fatal(...given: unknown[]): void {
    this.#log("fatal", given);
  }

  error(...given: unknown[]): void {
    this.#log("error", given);
  }

  warn(...given: unknown[]): void {
    this.#log("warn", given);
  }

  debug(...given: unknown[]): void {
    this.#log("debug", given);
  }

  trace(...given: unknown[]): void {
    this.#log("trace", given);
  }

  silent(): void {}

  #log(level: Level, given: unknown[]): void {
    Reflect.apply(this.#logger[level], this.#logger, given);
  }
}

/**
 * Creates request loggers lazily at level `fatal`, the default of `fastify start`, where few are ever used.
 */
export function deferRequestLoggers(fastify: FastifyInstance): void {
  if (fastify.log.level !== "fatal") return;
  const makeChild = fastify.childLoggerFactory;
  fastify.setChildLoggerFactory((parent, bindings, options, request) => {
    const make = () => makeChild.call(fastify, parent, bindings, options, request);
    return options.level || parent.level !== "fatal" ? make() : new LazyLogger(make);
  });
}
