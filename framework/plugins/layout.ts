/** Lists the files that the framework unpacked into a plugin's folder. */
export const RECEIPT_FILE = "unpacked.json";

export interface Receipt {
  /** The zip file's name, or the package's with its version. */
  readonly origin: string;
  /** Each file's hash, by its path. */
  readonly files: Readonly<Record<string, string>>;
}

/** The name of the file that exports a plugin. */
export const INDEX_FILE = /^index\.[jt]sx?$/;
