import { parameterOf } from "./charset.ts";

/** The multipart parser's limit on the size of one part's headers. */
const LONGEST_HEADERS = 80 * 1024;
const END_OF_HEADERS = "\r\n\r\n";

/**
 * Collects the character set that each part of a multipart body declares. The multipart parser does not
 * expose them, so this scans the raw bytes too.
 */
export class PartCharsets {
  /** Each part's charset label, in order. */
  readonly labels: (string | undefined)[] = [];
  readonly #delimiter: Buffer;
  /** The end of the last chunk, kept because a delimiter or headers may continue in the next one. */
  #rest: Buffer = Buffer.from("\r\n");

  constructor(contentType: string | undefined) {
    this.#delimiter = Buffer.from(`\r\n--${parameterOf(contentType, "boundary")}`);
  }

  readonly watch = (chunk: Buffer): void => {
    let bytes = Buffer.concat([this.#rest, chunk]);
    let start: number;
    while ((start = bytes.indexOf(this.#delimiter)) >= 0) {
      const end = bytes.indexOf(END_OF_HEADERS, start);
      if (end < 0) break;
      this.#note(bytes.toString("latin1", start + this.#delimiter.length, end));
      // Keep the second line break: if the part is empty, it may start the next delimiter.
      bytes = bytes.subarray(end + 2);
    }
    const isInHeaders = start >= 0 && bytes.length - start <= LONGEST_HEADERS;
    this.#rest = bytes.subarray(isInHeaders ? start : -this.#delimiter.length);
  };

  #note(folded: string): void {
    const headers = folded.replace(/\r\n[ \t]/g, " ");
    // The multipart parser skips parts that are not form-data.
    if (!/^content-disposition:[ \t]*form-data\b/im.test(headers)) return;
    this.labels.push(parameterOf(/^content-type:.*/im.exec(headers)?.[0], "charset"));
  }
}
