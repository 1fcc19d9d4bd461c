/** Limits on the size of a request. Exceeding one gives a 413 response, or 400 for `maximumFieldDepth`. */
export interface RequestLimits {
  /** The maximum size of a request body in bytes, not counting uploaded files. A change needs a restart. */
  maximumBodySize: number;
  /**
   * The maximum number of values in a query, form or JSON body.
   * Nested objects have the same limit, counted separately.
   */
  maximumFields: number;
  /** The maximum depth of nested values. */
  maximumFieldDepth: number;
  /** The maximum size of one uploaded file, in bytes. */
  maximumFileSize: number;
  /** The maximum total size of a request's uploaded files, in bytes. */
  maximumUploadSize: number;
}

const MEGABYTE = 1024 * 1024;

export const defaultRequestLimits: RequestLimits = {
  maximumBodySize: 2 * MEGABYTE,
  maximumFields: 10_000,
  maximumFieldDepth: 32,
  maximumFileSize: 100 * MEGABYTE,
  maximumUploadSize: 500 * MEGABYTE,
};
