import { pipeline, type Readable, Transform } from "node:stream";
import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import { errorCodes, type FastifyInstance, type FastifyRequest } from "fastify";
import { declaredCharset } from "./charset.ts";
import { limitExceeded, malformedBody } from "./errors.ts";
import { parseJson } from "./json.ts";
import type { RequestLimits } from "./limits.ts";
import { parseUrlEncoded } from "./url-encoded.ts";

const FORM = /^application\/x-www-form-urlencoded/i;

/** Registers parsers for forms, JSON and uploads in this Fastify context. Any other body becomes a Buffer. */
export async function registerBodyParsers(
  fastify: FastifyInstance,
  limits: () => RequestLimits,
): Promise<void> {
  const bodyLimit = limits().maximumBodySize;
  const charsetOf = ({ headers }: FastifyRequest) => declaredCharset(headers["content-type"]);
  const isForm = ({ headers }: FastifyRequest) => FORM.test(headers["content-type"] ?? "");

  fastify.removeContentTypeParser(["application/json", "application/x-www-form-urlencoded", "text/plain"]);
  if (!fastify.hasRequestDecorator("isMultipart")) await fastify.register(multipart);
  fastify.addContentTypeParser(
    /^application\/([\w.-]+\+)?json(;|$)/,
    { parseAs: "buffer", bodyLimit },
    async (request: FastifyRequest, bytes: Buffer) => parseJson(bytes, limits(), charsetOf(request)),
  );
  fastify.addContentTypeParser("*", { parseAs: "buffer", bodyLimit }, (_request, bytes, done) =>
    done(null, bytes),
  );

  // @fastify/formbody assumes UTF-8 and hides the headers from its parser. So it only collects the text,
  // which the preValidation hook parses with the right character set.
  await fastify.register(formbody, { bodyLimit, parser: (text) => ({ text }) });
  fastify.addHook("preParsing", (request, _reply, payload, done) => {
    const isLegacy = isForm(request) && (charsetOf(request) ?? "utf-8") !== "utf-8";
    done(null, isLegacy ? withHighBytesEscaped(payload) : payload);
  });
  fastify.addHook<{ Body: unknown }>("preValidation", (request, _reply, done) => {
    const text: unknown = isForm(request) && Reflect.get(Object(request.body), "text");
    if (typeof text === "string") request.body = parseForm(text, limits(), charsetOf(request));
    done();
  });

  // Errors thrown here go on to the parent context's error handler.
  fastify.setErrorHandler((error, request) => {
    if (error instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE)
      throw limitExceeded("maximumBodySize", bodyLimit);
    throw error === request.raw.errored ? malformedBody("its sender left before the end") : error;
  });
}

function parseForm(text: string, limits: RequestLimits, charset: string | undefined) {
  // Formbody turns invalid UTF-8 bytes into U+FFFD. Replace that with %FF, which is invalid too, so that the
  // body is rejected.
  return parseUrlEncoded(text.replace(/^\uFEFF/, "").replaceAll("\uFFFD", "%FF"), limits, charset);
}

/** Percent-encodes non-ASCII bytes. Scripts often send them raw, and formbody would read them as UTF-8. */
function withHighBytesEscaped(payload: Readable): Readable {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16)}`;
  const escaped = Object.assign(
    new Transform({
      transform(chunk: Buffer, _encoding, done) {
        escaped.receivedEncodedLength += chunk.length;
        done(null, chunk.toString("latin1").replace(/[\x80-\xff]/g, escape));
      },
    }),
    { receivedEncodedLength: 0 },
  );
  return pipeline(payload, escaped, () => {});
}
