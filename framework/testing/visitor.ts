import type { FastifyInstance, LightMyRequestResponse } from "fastify";
import { endlessRedirects } from "./errors.ts";
import { Page } from "./page.ts";

/** The options of `visitor`. */
export interface VisitorOptions {
  /** The IP address that requests come from. Default `127.0.0.1`. */
  readonly ip?: string;
  /** Headers for every request. */
  readonly headers?: Readonly<Record<string, string>>;
}

/** The options of `request`. */
export interface RequestOptions {
  /** Default `GET`. */
  readonly method?: "GET" | "HEAD" | "POST" | "PUT" | "PATCH" | "DELETE";
  readonly headers?: Readonly<Record<string, string>>;
  /** A body of form fields. `FormData` is sent as multipart. */
  readonly form?: Readonly<Record<string, string>> | URLSearchParams | FormData;
  /** A body to send as JSON. */
  readonly json?: unknown;
  /** False returns the redirect response instead of following it. Default true. */
  readonly followRedirects?: boolean;
}

const ORIGIN = "http://localhost";
const MOST_REDIRECTS = 20;

/** A client that keeps cookies and follows redirects, as a browser does. It needs no socket. */
export class Visitor {
  /** The cookies held now, by name. */
  readonly cookies = new Map<string, string>();
  readonly #server: FastifyInstance;
  readonly #options: VisitorOptions;

  constructor(server: FastifyInstance, options: VisitorOptions = {}) {
    this.#server = server;
    this.#options = options;
  }

  /** Opens a page. For a full URL, such as one from a mail, only the path and query are used. */
  get(url: string): Promise<Page> {
    return this.request(url);
  }

  /** Posts form fields, without loading a form first. */
  post(url: string, form: RequestOptions["form"] = {}): Promise<Page> {
    return this.request(url, { method: "POST", form });
  }

  /** Sends any request. A redirect to another site is returned, not followed. */
  async request(url: string, options: RequestOptions = {}): Promise<Page> {
    let address = new URL(url, ORIGIN);
    const askedFor = address.pathname + address.search;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const path = address.pathname + address.search;
      const response = await this.#send(path, options);
      const { location } = response.headers;
      const isRedirect = response.statusCode >= 300 && response.statusCode < 400 && location !== undefined;
      const next = isRedirect && options.followRedirects !== false ? new URL(location, address) : undefined;
      if (next?.host !== address.host) return new Page(this, path, response, askedFor);
      if (response.statusCode < 307) options = { headers: options.headers };
      address = next;
    }
    throw endlessRedirects(address.pathname);
  }

  async #send(url: string, options: RequestOptions): Promise<LightMyRequestResponse> {
    const cookie = [...this.cookies]
      .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
      .join("; ");
    const { payload, type } = bodyOf(options);
    const response = await this.#server.inject({
      url,
      payload,
      method: options.method ?? "GET",
      remoteAddress: this.#options.ip,
      headers: {
        ...(cookie && { cookie }),
        ...(type && { "content-type": type }),
        ...this.#options.headers,
        ...options.headers,
      },
    });
    for (const { name, value, maxAge, expires } of response.cookies) {
      const hasEnded = maxAge === undefined ? expires !== undefined && expires <= new Date() : maxAge <= 0;
      if (hasEnded) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return response;
  }
}

function bodyOf({ form, json }: RequestOptions): { payload?: string | FormData; type?: string } {
  if (json !== undefined) return { payload: JSON.stringify(json), type: "application/json" };
  if (form === undefined || form instanceof FormData) return { payload: form };
  return { payload: new URLSearchParams(form).toString(), type: "application/x-www-form-urlencoded" };
}
