import { isList, listOf } from "../support/utilities/lists.ts";
import type { Variables } from "./loading/project.ts";
import type { Settings } from "./settings/settings.ts";

export const FILTERED = "[filtered]";

const SECRET_NAME =
  /passw|passphrase|passcode|(?<![a-z])(pass|pwd?|pin|otp|ssn|code|auth)(?![a-z])|secret|token|credential|signature|authorization|cookie|csrf|card|cv[vc]|iban|[a-z][ _-]?key\b/i;
const URL_PASSWORD = /(?<=:\/\/[^\s/:@]*:)[^\s/@]+(?=@)/g;
const QUERY_PAIR = /([?&])([^\s?&=]+)=([^\s&#]*)/g;

/** Filtering shorter secrets would also hide ordinary words and line numbers. */
const SHORTEST_SECRET = 4;
const MOST_SECRETS = 200;
const MOST_ROWS = 100;
const LONGEST_VALUE = 500;

export type Row = readonly [name: string, value: string];

/**
 * Filters secrets from a report: values with secret-looking names,
 * and those values wherever else they appear.
 */
export class SecretsFilter {
  readonly #secrets = new Set<string>();

  /** Registers the secrets in an application's settings and environment variables. */
  learnFrom(settings: Settings, variables: Variables): void {
    const { PWD: _folder, ...others } = variables;
    for (const [name, value] of leaves({ ...others, ...settings, sessionCookieName: "" })) {
      if (typeof value !== "string") continue;
      if (isSecretName(name)) this.learn(value);
      for (const [password] of value.matchAll(URL_PASSWORD)) this.learn([password, decoded(password)]);
    }
  }

  learn(secrets: string | readonly string[]): void {
    for (const secret of listOf(secrets)) {
      if (secret.length >= SHORTEST_SECRET && this.#secrets.size < MOST_SECRETS) this.#secrets.add(secret);
    }
  }

  /** Registers the values in nested data whose names look secret. */
  learnNamed(data: unknown): void {
    for (const [name, value] of leaves(data))
      if (isSecretName(name) && typeof value === "string") this.learn(value);
  }

  /** Nested data as rows such as `boat.name`, cut to a readable size. */
  rows(data: unknown): Row[] {
    const all = [...leaves(data)];
    const rows = all.slice(0, MOST_ROWS).map(([name, value]): Row => {
      const text = isSecretName(name) ? FILTERED : this.text(describe(value));
      return [shortened(name), shortened(text)];
    });
    return all.length > MOST_ROWS ? [...rows, ["…", `${all.length - MOST_ROWS} more`]] : rows;
  }

  /** Filters the registered secrets from text, and the passwords and secret params in its URLs. */
  text(text: string): string {
    const longestFirst = [...this.#secrets].sort((a, b) => b.length - a.length);
    return longestFirst
      .reduce((rest, secret) => rest.replaceAll(secret, FILTERED), text)
      .replace(URL_PASSWORD, FILTERED)
      .replace(QUERY_PAIR, (pair, start: string, name: string) =>
        isSecretName(decoded(name)) ? `${start}${name}=${FILTERED}` : pair,
      );
  }
}

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1 $2"));
}

function* leaves(data: unknown, path = "", depth = 0): Generator<[string, unknown]> {
  const prototype = typeof data === "object" && data !== null ? Object.getPrototypeOf(data) : undefined;
  const isNested = isList(data) || prototype === null || prototype === Object.prototype;
  if (!isNested || depth > 10) {
    if (data !== undefined) yield [path, data];
    return;
  }
  for (const [name, value] of Object.entries(data ?? {}))
    yield* leaves(value, path ? `${path}.${name}` : name, depth + 1);
}

function describe(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  return value instanceof Date ? String(value.toJSON()) : `(${value.constructor?.name ?? "Object"})`;
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
