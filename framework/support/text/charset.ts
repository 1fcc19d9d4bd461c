import { isUtf8 } from "node:buffer";

/** The standard name of a character set, such as `windows-1252` for `latin1`. Undefined if it is unknown. */
export function charsetNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/**
 * Detects the charset from a byte-order mark, or from the zero byte of a leading ASCII character in UTF-16.
 */
export function charsetShownBy(bytes: Buffer): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

/** Decodes bytes, keeping any byte-order mark. Undefined if they are invalid in that charset. */
export function decodeText(bytes: Buffer, charset: string): string | undefined {
  if (charset === "utf-8") return isUtf8(bytes) ? bytes.toString() : undefined;
  const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  try {
    // Unless it streams, Node 20 reads windows-1252 as Latin-1, which has no euro sign and no curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
