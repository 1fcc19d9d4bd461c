import { createHash, randomBytes } from "node:crypto";

const ID_BYTES = 32;
const ID = /^[\w-]{43}$/;

export function newSessionId(): string {
  return randomBytes(ID_BYTES).toString("base64url");
}

/** Whether a cookie's value is worth looking up. */
export function looksLikeSessionId(cookie: string): boolean {
  return ID.test(cookie);
}

/** The form in which an id is stored, so that a copy of the store signs nobody in. */
export function hashOfId(id: string): string {
  return createHash("sha256").update(id).digest("hex");
}
