import { randomBytes, timingSafeEqual } from "node:crypto";
import type { Session } from "../session.ts";

const SECRET_BYTES = 32;

/**
 * A CSRF token for this session. Each has a new random mask, so compression cannot leak the secret (BREACH).
 */
export function issueToken(session: Session): string {
  let secret = secretOf(session);
  if (!secret) {
    secret = randomBytes(SECRET_BYTES);
    session.$forgerySecret = secret.toString("base64url");
  }
  const mask = randomBytes(SECRET_BYTES);
  return Buffer.concat([mask, xor(mask, secret)]).toString("base64url");
}

/** Invalidates every token issued so far. */
export function revokeTokens(session: Session): void {
  delete session.$forgerySecret;
}

export function isValidToken(token: unknown, session: Session): boolean {
  const secret = secretOf(session);
  if (!secret || typeof token !== "string") return false;
  const bytes = Buffer.from(token, "base64url");
  if (bytes.length !== 2 * SECRET_BYTES) return false;
  return timingSafeEqual(xor(bytes.subarray(0, SECRET_BYTES), bytes.subarray(SECRET_BYTES)), secret);
}

function secretOf(session: Session): Buffer | undefined {
  const secret = session.$forgerySecret;
  return typeof secret === "string" ? Buffer.from(secret, "base64url") : undefined;
}

function xor(left: Buffer, right: Buffer): Uint8Array {
  return left.map((byte, index) => byte ^ right.readUInt8(index));
}
