/** An exact number: `units` × 10^-`scale`. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** The digits of a decimal that survive in a float, which is how SQLite keeps one. */
export const FLOAT_DIGITS = 15;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d{0,1000})(?:\.(\d{0,1000}))?(?:e([+-]?\d{1,3}))?$/i;

/** Reads `19.90`, `.5` or `1e3`. Zeros that end the fraction are dropped. */
export function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  let units = BigInt(`${sign}0${whole}${fraction}`);
  let scale = fraction.length - Number(exponent);
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return scale < 0 ? { units: units * 10n ** BigInt(-scale), scale: 0 } : { units, scale };
}

function unitsAt({ units, scale }: Decimal, finerScale: number): bigint {
  return units * 10n ** BigInt(finerScale - scale);
}

/** Plain digits, with at least `minimumScale` of them after the point. */
export function formatDecimal(decimal: Decimal, minimumScale = 0): string {
  const scale = Math.max(decimal.scale, minimumScale);
  const units = unitsAt(decimal, scale);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const unsigned = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return units < 0n ? `-${unsigned}` : unsigned;
}

export function addDecimals(first: Decimal, second: Decimal): Decimal {
  const scale = Math.max(first.scale, second.scale);
  return { units: unitsAt(first, scale) + unitsAt(second, scale), scale };
}

/** Negative, zero or positive, as the first is less than, equal to or greater than the second. */
export function compareDecimals(first: Decimal, second: Decimal): number {
  return Math.sign(Number(addDecimals(first, { units: -second.units, scale: second.scale }).units));
}
