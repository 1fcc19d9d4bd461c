import { basename, dirname, extname, resolve } from "node:path";
import { finished } from "node:stream";
import { create as contentDisposition } from "content-disposition";
import type { FastifyReply } from "fastify";
import { fastifySend } from "../../support/packages/deferred-libraries.ts";
import type { HttpResponse } from "./http-response.ts";
import { fileNotFound } from "../errors.ts";
import { findStoredFile } from "./stored-files.ts";

/** The options of `sendFile`. */
export interface SendFileOptions {
  /** The file's path under app/files. The extension may be left out if only one file matches. */
  readonly file: string;
  /** The folder to take it from in place of app/files: absolute, or relative to app/files. */
  readonly directory?: string;
  /** The name that the browser saves it under. Default: the file's own. */
  readonly name?: string;
  /** The content type. Default: by the stored file's extension, or else by that of `name`. */
  readonly type?: string;
  /** `inline` shows it in the browser. Default `attachment`. */
  readonly disposition?: "attachment" | "inline";
}

/** The content types that a browser displays without running scripts. */
const SAFE_INLINE_TYPE = /^(?:(?:image|audio|video)\/(?!.*xml)|text\/plain$|application\/pdf$)/;

/** Streams a stored file. Supports range and conditional requests. */
export async function sendFile(
  options: SendFileOptions,
  filesFolder: string,
  reply: FastifyReply,
): Promise<HttpResponse> {
  const folder = resolve(filesFolder, options.directory ?? ".");
  const path = await findStoredFile(folder, options.file);
  const name = (options.name ?? basename(path)).replace(/[\p{Cc}\p{Cs}/\\]/gu, "_");
  const disposition = contentDisposition(name, { type: options.disposition ?? "attachment" });
  const type = options.type ?? (typeOf(path) ? undefined : typeByName(name, options));

  const response = await streamFile(reply, dirname(path), encodeURIComponent(basename(path)), {
    "Cache-Control": "private, no-cache",
    "Content-Disposition": disposition,
    ...(type !== undefined && { "Content-Type": type }),
  });
  if (!response) throw fileNotFound(options.file, folder);
  return response;
}

function typeOf(path: string): string | null {
  return fastifySend().mime.getType(extname(path));
}

/**
 * The content type for a download name. The name often comes from an upload, so an inline file never gets a
 * type that could run scripts on this site.
 */
function typeByName(name: string, { disposition }: SendFileOptions): string | undefined {
  const type = typeOf(name);
  if (type === null || (disposition === "inline" && !SAFE_INLINE_TYPE.test(type))) return undefined;
  return fastifySend().isUtf8MimeType(type) ? `${type}; charset=utf-8` : type;
}

/** Streams the file at a URL-encoded path under `root`, if there is one. A 412 or 416 omits `headers`. */
export async function streamFile(
  reply: FastifyReply,
  root: string,
  encodedPath: string,
  headers: Readonly<Record<string, string>>,
): Promise<HttpResponse | undefined> {
  const send = fastifySend();
  const sent = await send(reply.request.raw, encodedPath, {
    root,
    index: false,
    cacheControl: false,
    dotfiles: "allow",
  });
  // Close the file even if an exception or an after filter keeps it from being sent.
  finished(reply.raw, () => sent.stream.destroy());
  if (sent.type === "error" && sent.statusCode === 500) throw sent.metadata.error;
  const isRefusedCondition = sent.statusCode === 412 || sent.statusCode === 416;
  if (sent.type !== "file" && !isRefusedCondition) return undefined;
  const unknownType = sent.statusCode !== 304 && { "Content-Type": "application/octet-stream" };
  return {
    status: sent.statusCode,
    headers: {
      ...unknownType,
      ...sent.headers,
      "X-Content-Type-Options": "nosniff",
      ...(!isRefusedCondition && headers),
    },
    body: sent.stream,
  };
}
