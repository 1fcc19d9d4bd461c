/** A number with one significant digit. */
export function roughly(number: number): number {
  return Number(number.toPrecision(1));
}
