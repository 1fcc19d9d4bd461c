import type { Readable } from "node:stream";

/** The response that an action gave, as an after filter sees it and may change it. */
export interface ActionResponse {
  /** The HTTP status. */
  status: number;
  /** The content type. */
  type?: string | undefined;
  /** The page or text; a buffer or stream for a file. */
  body: string | Buffer | Readable;
}

/** A response that is ready to be sent. */
export interface HttpResponse extends ActionResponse {
  readonly headers?: Readonly<Record<string, string>>;
  readonly isRedirect?: boolean;
  /** Whether it is a full page in a layout. Only such a page gets the debug footer. */
  readonly hasLayout?: boolean;
}

export const HTML = "text/html; charset=utf-8";
export const PLAIN_TEXT = "text/plain; charset=utf-8";
