import type { RoutingSettings } from "./settings.ts";
import { markReserved, unmarkReserved } from "./url-text.ts";

// The constants and nine-digit limit of ColdFusion on Wheels, so a ported application's links stay valid.
const CHECKSUM_BASE = 154;
const MASK = 461;
const WHOLE_NUMBER = /^[1-9]\d{0,8}$/;
const TOKEN = /^[\da-f]{3,10}$/i;

const reverse = (digits: string): string => digits.split("").reverse().join("");

/**
 * Obfuscates a positive integer of up to nine digits: `42` gives `a01b1`. Other values are returned
 * unchanged, as text.
 */
export function obfuscateParam(value: string | number | bigint): string {
  const digits = String(value);
  if (!WHOLE_NUMBER.test(digits)) return digits;
  const checksum = digits.split("").reduce((sum, digit) => sum + Number(digit), CHECKSUM_BASE);
  return checksum.toString(16) + (Number(`1${reverse(digits)}`) ^ MASK).toString(16);
}

/** Reverses {@link obfuscateParam}, ignoring letter case. Any other text is returned unchanged. */
export function deobfuscateParam(text: string): string {
  if (!TOKEN.test(text)) return text;
  const digits = reverse(String(Number.parseInt(text.slice(2), 16) ^ MASK).slice(1));
  return obfuscateParam(digits) === text.toLowerCase() ? digits : text;
}

/** Obfuscates values for URLs, and restores them. */
export interface Obfuscator {
  readonly obfuscate: (value: string) => string;
  readonly deobfuscate: (text: string) => string;
}

const isToken = (text: string): boolean => deobfuscateParam(text) !== text;

export const noObfuscation: Obfuscator = { obfuscate: (value) => value, deobfuscate: (text) => text };

const obfuscated: Obfuscator = {
  obfuscate: (value) => obfuscateParam(markReserved(value, isToken)),
  deobfuscate: (text) => unmarkReserved(deobfuscateParam(text), isToken),
};

/** The obfuscator that the `obfuscateUrls` setting selects. */
export function obfuscatorFor(settings: Pick<RoutingSettings, "obfuscateUrls">): Obfuscator {
  return settings.obfuscateUrls ? obfuscated : noObfuscation;
}
