import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { MultipartFile } from "@fastify/multipart";
import type { FastifyRequest } from "fastify";
import { decodeText } from "../../support/text/charset.ts";
import { messageOf, WheelsError } from "../../support/error.ts";
import type { Field } from "./assemble.ts";
import { CHARSET_FIELD, declaredCharset, knownCharset } from "./charset.ts";
import { invalidText, limitExceeded, malformedBody } from "./errors.ts";
import type { RequestLimits } from "./limits.ts";
import { nestFields, type RequestData } from "./nest.ts";
import { PartCharsets } from "./part-charsets.ts";
import { UploadedFile } from "./uploaded-file.ts";

type Part = readonly [name: string, content: UploadedFile | Buffer, charsetLabel?: string | undefined];
type CountedLimit = Exclude<keyof RequestLimits, "maximumFieldDepth">;

/** The temporary files of one multipart request. */
export class Uploads {
  #folder: string | undefined;
  readonly #used = { maximumBodySize: 0, maximumFields: 0, maximumFileSize: 0, maximumUploadSize: 0 };

  constructor(
    private readonly request: FastifyRequest,
    private readonly limits: RequestLimits,
  ) {}

  /** Streams the uploaded files to disk, and returns all of the body's fields, including the files. */
  async read(): Promise<RequestData> {
    const charsets = new PartCharsets(this.request.headers["content-type"]);
    this.request.raw.on("data", charsets.watch);
    try {
      return nestFields(this.#decode(await this.#readParts(charsets)), this.limits);
    } catch (error) {
      // A system error, such as a full disk, is the server's fault.
      // Any other parser error means a malformed body.
      if (error instanceof WheelsError || (error instanceof Error && "syscall" in error)) throw error;
      throw malformedBody(messageOf(error));
    } finally {
      this.request.raw.off("data", charsets.watch);
    }
  }

  async remove(): Promise<void> {
    if (this.#folder !== undefined) await rm(this.#folder, { recursive: true, force: true });
  }

  async #readParts({ labels }: PartCharsets): Promise<Part[]> {
    // The multipart parser does not validate text, and keeps reading the body after a limit is exceeded. So
    // take every part as bytes, and enforce the limits here.
    const options = { isPartAFile: () => true, limits: { fileSize: Infinity, parts: Infinity } };
    const parts: Part[] = [];
    for await (const part of this.request.files(options)) {
      const { fieldname, filename, mimetype } = part;
      if (fieldname === undefined) throw malformedBody("one of its parts has no name");
      this.#use("maximumFields", 1);
      this.#use("maximumBodySize", fieldname.length + (filename?.length ?? 0) + mimetype.length);
      if (filename === undefined && mimetype !== "application/octet-stream") {
        const bytes = await buffer(this.#counted(part.file, "maximumBodySize"));
        parts.push([fieldname, bytes, labels[this.#used.maximumFields - 1]]);
      } else {
        const file = await this.#store(part);
        // Browsers send an empty file input as an empty file with no name.
        if (file.name !== "" || file.size > 0) parts.push([fieldname, file]);
      }
    }
    // The parser skips a part with broken headers,
    // which would pair later charset labels with the wrong parts.
    if (labels.length !== this.#used.maximumFields && labels.some((label) => label !== undefined))
      throw malformedBody("the headers of one of its parts cannot be read");
    return parts;
  }

  async #store({ file, filename, mimetype }: MultipartFile): Promise<UploadedFile> {
    this.#folder ??= await mkdtemp(join(tmpdir(), "wheels-upload-"));
    const path = join(this.#folder, String(this.#used.maximumFields));
    const target = createWriteStream(path);
    this.#used.maximumFileSize = 0;
    try {
      await pipeline(this.#counted(file, "maximumFileSize", "maximumUploadSize"), target);
    } finally {
      // Wait for the stream to close. Otherwise it could create its file after the folder has been cleaned
      // up.
      if (!target.closed) await new Promise<void>((resolve) => target.destroy().once("close", resolve));
    }
    return new UploadedFile(filename ?? "", mimetype, target.bytesWritten, path);
  }

  async *#counted(stream: Readable, ...limits: CountedLimit[]): AsyncIterable<Buffer> {
    for await (const chunk of stream) {
      for (const limit of limits) this.#use(limit, chunk.length);
      yield chunk;
    }
  }

  #use(limit: CountedLimit, amount: number): void {
    if ((this.#used[limit] += amount) > this.limits[limit]) throw limitExceeded(limit, this.limits[limit]);
  }

  #decode(parts: readonly Part[]): Field[] {
    const named = parts.find(([name]) => name === CHARSET_FIELD)?.[1];
    const common =
      declaredCharset(this.request.headers["content-type"]) ??
      knownCharset(named instanceof Buffer ? named.toString() : "");
    return parts.map(([name, content, label]) => {
      const charset = label === undefined ? common : knownCharset(label);
      const value = content instanceof UploadedFile ? content : decodeText(content, charset);
      if (value === undefined) throw invalidText(charset, name);
      return [name, value];
    });
  }
}
