/** The settings that bound what one request may send. Past any of them it is answered with 413 or 400. */
export interface RequestLimits {
  /** How many bytes a body may have, apart from its files. A change needs a restart. */
  maximumBodySize: number;
  /** How many values a query, form or JSON body may hold, and how many groups of nested ones. */
  maximumFields: number;
  /** How many levels deep values may be nested. */
  maximumFieldDepth: number;
  /** How many bytes one uploaded file may have. */
  maximumFileSize: number;
  /** How many bytes the files of one request may have in all. */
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
