import { parameterOf } from "./charset.ts";

/** The parser reads no more of a part's headers than this. */
const LONGEST_HEADERS = 80 * 1024;
const END_OF_HEADERS = "\r\n\r\n";

/**
 * The character sets that the parts of a multipart body declare. The parser keeps those to itself, so this
 * watches the bytes that go into it.
 */
export class PartCharsets {
  /** One for each field so far, in order. */
  readonly labels: (string | undefined)[] = [];
  readonly #delimiter: Buffer;
  /** What may be the start of a delimiter, or of headers, that the next chunk completes. */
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
      // In an empty part, the second line break may be the next delimiter's.
      bytes = bytes.subarray(end + 2);
    }
    const isInHeaders = start >= 0 && bytes.length - start <= LONGEST_HEADERS;
    this.#rest = bytes.subarray(isInHeaders ? start : -this.#delimiter.length);
  };

  #note(folded: string): void {
    const headers = folded.replace(/\r\n[ \t]/g, " ");
    // The parser skips any other part.
    if (!/^content-disposition:[ \t]*form-data\b/im.test(headers)) return;
    this.labels.push(parameterOf(/^content-type:.*/im.exec(headers)?.[0], "charset"));
  }
}
