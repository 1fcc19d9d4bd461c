import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { WheelsError } from "../error.ts";

interface Cost {
  /** The base 2 logarithm of scrypt's N. */
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

// One of OWASP's equally strong minimum settings for scrypt. This one needs 32 MiB rather than 128.
const COST: Cost = { ln: 15, r: 8, p: 3 };
const MAX_MEMORY = 256 * 1024 * 1024;
const SALT_BYTES = 16;
const KEY_BYTES = 32;

const STORED = /^\$scrypt\$ln=(\d\d?),r=(\d\d?),p=(\d\d?)\$([\w+/]+)\$([\w+/]{43})$/;

/** A salted scrypt hash of a password, about 90 characters long, to store in its place. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password, salt, COST);
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${unpadded(salt)}$${unpadded(key)}`;
}

/**
 * Whether a password matches a hash from {@link hashPassword}. With no hash it returns false but takes just
 * as long, so that timing does not reveal whether an account exists.
 */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  const [, ln, r, p, salt = "", key] = STORED.exec(hash ?? "") ?? [];
  const cost = key === undefined ? COST : { ln: Number(ln), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, "base64"), cost);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, "base64"));
}

function derive(password: unknown, salt: Buffer, { ln, r, p }: Cost): Promise<Buffer> {
  // A request can put a list or a file where a model declares text.
  if (typeof password !== "string") {
    throw new WheelsError("Wheels.InvalidArgumentValue", "The password is not text.", {
      suggestion: "Send it as one text field.",
      status: 400,
    });
  }
  return new Promise((resolve, reject) => {
    // Normalised, because keyboards encode a letter such as é in different ways.
    scrypt(
      password.normalize("NFC"),
      salt,
      KEY_BYTES,
      { N: 2 ** ln, r, p, maxmem: MAX_MEMORY },
      (error, key) => (error ? reject(error) : resolve(key)),
    );
  });
}

function unpadded(bytes: Buffer): string {
  return bytes.toString("base64").replace(/=+$/, "");
}
