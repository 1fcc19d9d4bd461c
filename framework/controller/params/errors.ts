import { WheelsError } from "../../support/error.ts";
import type { RequestLimits } from "./limits.ts";

const LONGEST_QUOTE = 80;

/** Quotes a name from the request, truncated to fit an error page or a log. */
const quoted = (name: string): string =>
  `\`${name.length > LONGEST_QUOTE ? `${name.slice(0, LONGEST_QUOTE)}…` : name}\``;

export function conflictingParam(name: string): WheelsError {
  const message = `The field ${quoted(name)} does not fit among the request's other fields.`;
  return new WheelsError("Wheels.InvalidParam", message, {
    status: 400,
    suggestion:
      "Use a name for a value or for nested fields, not both, and put `[]` only at the end of a name.",
  });
}

export function paramNotText(name: string): WheelsError {
  const message = `The param \`${name}\` must be text, not a list, a file or nested fields.`;
  return new WheelsError("Wheels.InvalidParam", message, {
    status: 400,
    suggestion: "Send it once, as a plain field.",
  });
}

export function malformedBody(reason: string): WheelsError {
  return new WheelsError("Wheels.MalformedBody", `The request's body cannot be read: ${reason}.`, {
    status: 400,
    suggestion: "Send a body that matches its Content-Type header.",
  });
}

export function unknownCharset(label: string): WheelsError {
  return new WheelsError("Wheels.UnknownCharset", `The character set ${quoted(label)} is not supported.`, {
    status: 415,
    suggestion: "Send UTF-8.",
  });
}

/** `field` is omitted when the whole body cannot be decoded. */
export function invalidText(charset: string, field?: string): WheelsError {
  const subject = field === undefined ? "The request's body" : `The field ${quoted(field)}`;
  const message = `${subject} is not valid ${charset.toUpperCase()} text. Any other character set must be declared.`;
  return new WheelsError("Wheels.InvalidText", message, {
    status: 400,
    suggestion:
      "Send UTF-8, or add `; charset=…` to the request's Content-Type header, or add a `_charset_` field.",
  });
}

const EXCESSES: Readonly<Record<keyof RequestLimits, (limit: number) => string>> = {
  maximumBodySize: (limit) => `The request's body is over ${limit} bytes`,
  maximumFields: (limit) => `The request has more than ${limit} fields`,
  maximumFieldDepth: (limit) => `Fields are nested more than ${limit} levels deep`,
  maximumFileSize: (limit) => `A file is over ${limit} bytes`,
  maximumUploadSize: (limit) => `The request's files are over ${limit} bytes in all`,
};

export function limitExceeded(name: keyof RequestLimits, limit: number): WheelsError {
  return new WheelsError("Wheels.LimitExceeded", `${EXCESSES[name](limit)}, the \`${name}\` limit.`, {
    status: name === "maximumFieldDepth" ? 400 : 413,
    suggestion: `Send less, or raise the \`${name}\` setting.`,
  });
}
