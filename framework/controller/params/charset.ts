import { charsetNamed } from "../../support/text/charset.ts";
import { unknownCharset } from "./errors.ts";

/** Browsers fill a hidden field of this name with the form's character set. */
export const CHARSET_FIELD = "_charset_";

const PARAMETERS = {
  charset: /;\s*charset="?([^\s";]+)/i,
  boundary: /;\s*boundary=(?:"([^"]+)|([^\s";]+))/i,
};

/** A parameter of a Content-Type header, without its quotes. */
export function parameterOf(
  contentType: string | undefined,
  name: keyof typeof PARAMETERS,
): string | undefined {
  const match = PARAMETERS[name].exec(contentType ?? "");
  return match?.[1] ?? match?.[2];
}

/** The character set that a Content-Type header declares. */
export function declaredCharset(contentType: string | undefined): string | undefined {
  const label = parameterOf(contentType, "charset");
  return label === undefined ? undefined : knownCharset(label);
}

/** The standard name for a character set's label. An empty label means UTF-8, and an unknown one throws. */
export function knownCharset(label: string): string {
  const charset = /^(?:utf-?8)?$/i.test(label) ? "utf-8" : charsetNamed(label);
  if (charset === undefined) throw unknownCharset(label);
  return charset;
}
