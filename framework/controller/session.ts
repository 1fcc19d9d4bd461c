/**
 * What is kept for a visitor between requests: text, numbers, booleans, dates, and lists and plain objects of
 * those. Names that start with `$` are the framework's. Declare yours to have them typed:
 *
 * @example
 * declare module "ts-wheels" {
 *   interface Session { userId?: number }
 * }
 */
export interface Session {
  [name: string]: unknown;
}
