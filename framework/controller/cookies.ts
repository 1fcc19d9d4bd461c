import type {} from "@fastify/cookie";
import type { FastifyReply } from "fastify";

/** How a cookie is set. */
export interface CookieOptions {
  /** Seconds until it expires. Default: when the browser closes. */
  readonly maxAge?: number;
  /** When it expires. */
  readonly expires?: Date;
  /** Default: the application's prefix, or `/`. */
  readonly path?: string;
  /** Default: this host alone. */
  readonly domain?: string;
  /** False lets scripts read it. Default true. */
  readonly httpOnly?: boolean;
  /** Default: whether this request came over HTTPS. */
  readonly secure?: boolean;
  /** Default `lax`. */
  readonly sameSite?: "strict" | "lax" | "none";
}

/** The cookies of a request and its response. */
export interface Cookies {
  /** A cookie's value: the one set during this request, or else the one that the browser sent. */
  get(name: string): string | undefined;
  /** Sets a cookie. The visitor can read and change it; keep anything trusted in the session. */
  set(name: string, value: string, options?: CookieOptions): void;
  /** Removes a cookie. Give the `path` and `domain` that it was set with. */
  delete(name: string, options?: Pick<CookieOptions, "path" | "domain">): void;
}

/** Parses the Cookie header on first use, since most requests never need it. */
export class CookieJar implements Cookies {
  #values: Record<string, string | undefined> | undefined;

  constructor(
    private readonly reply: FastifyReply,
    private readonly path: string,
  ) {}

  get(name: string): string | undefined {
    return this.#parsed()[name];
  }

  set(name: string, value: string, options: CookieOptions = {}): void {
    this.#write(name, value, options);
    this.#parsed()[name] = value;
  }

  delete(name: string, options: CookieOptions = {}): void {
    this.#write(name, "", { ...options, maxAge: 0, expires: new Date(0) });
    this.#parsed()[name] = undefined;
  }

  #parsed(): Record<string, string | undefined> {
    return (this.#values ??= this.reply.server.parseCookie(this.reply.request.headers.cookie ?? ""));
  }

  #write(name: string, value: string, options: CookieOptions): void {
    const secure = this.reply.request.protocol === "https";
    const defaults = { path: this.path, httpOnly: true, sameSite: "lax", secure } as const;
    this.reply.header(
      "set-cookie",
      this.reply.server.serializeCookie(name, value, { ...defaults, ...options }),
    );
  }
}
