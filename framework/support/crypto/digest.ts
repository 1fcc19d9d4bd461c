import { createHash } from "node:crypto";

/** A SHA-256 of some content, as text that can be part of a key. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("base64url");
}
