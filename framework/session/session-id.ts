import { createHash, randomBytes } from "node:crypto";

const ID_BYTES = 32;
const ID = /^[\w-]{43}$/;

export function newSessionId(): string {
  return randomBytes(ID_BYTES).toString("base64url");
}

/** Whether a cookie's value has the form of a session id. */
export function looksLikeSessionId(cookie: string): boolean {
  return ID.test(cookie);
}

/** Ids are stored hashed, so that a leaked copy of the store cannot be used to sign in. */
export function hashOfId(id: string): string {
  return createHash("sha256").update(id).digest("hex");
}
