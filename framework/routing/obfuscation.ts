import type { RoutingSettings } from "./settings.ts";
import { markReserved, unmarkReserved } from "./url-text.ts";

// Wheels' own constants and nine-digit limit, so that the links of a ported site stay valid.
const CHECKSUM_BASE = 154;
const MASK = 461;
const WHOLE_NUMBER = /^[1-9]\d{0,8}$/;
const TOKEN = /^[\da-f]{3,10}$/i;

const reverse = (digits: string): string => digits.split("").reverse().join("");

/** Disguises a positive whole number of up to nine digits: `42` gives `a01b1`. Other values stay as they are. */
export function obfuscateParam(value: string | number | bigint): string {
  const digits = String(value);
  if (!WHOLE_NUMBER.test(digits)) return digits;
  const checksum = digits.split("").reduce((sum, digit) => sum + Number(digit), CHECKSUM_BASE);
  return checksum.toString(16) + (Number(`1${reverse(digits)}`) ^ MASK).toString(16);
}

/** The number behind a token from {@link obfuscateParam}, in either case. Any other text stays as it is. */
export function deobfuscateParam(text: string): string {
  if (!TOKEN.test(text)) return text;
  const digits = reverse(String(Number.parseInt(text.slice(2), 16) ^ MASK).slice(1));
  return obfuscateParam(digits) === text.toLowerCase() ? digits : text;
}

/** How values are written into URLs, and read back. */
export interface Obfuscator {
  readonly conceal: (value: string) => string;
  readonly reveal: (text: string) => string;
}

const isToken = (text: string): boolean => deobfuscateParam(text) !== text;

export const noObfuscation: Obfuscator = { conceal: (value) => value, reveal: (text) => text };

const obfuscated: Obfuscator = {
  conceal: (value) => obfuscateParam(markReserved(value, isToken)),
  reveal: (text) => unmarkReserved(deobfuscateParam(text), isToken),
};

/** The disguise that the settings ask for. */
export function obfuscatorFor(settings: Pick<RoutingSettings, "obfuscateUrls">): Obfuscator {
  return settings.obfuscateUrls ? obfuscated : noObfuscation;
}
