import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { MultipartFile } from "@fastify/multipart";
import type { FastifyRequest } from "fastify";
import { messageOf, WheelsError } from "../../support/error.ts";
import { bodyTooLarge, malformedBody } from "../errors.ts";
import type { ControllerSettings } from "../settings.ts";
import type { Field } from "./assemble.ts";
import { nestFields, type RequestData } from "./nest.ts";
import { UploadedFile } from "./uploaded-file.ts";

const MAXIMUM_PARTS = 10_000;

/** The temporary files of one multipart request. */
export class Uploads {
  #folder: string | undefined;

  constructor(
    private readonly request: FastifyRequest,
    private readonly settings: Pick<ControllerSettings, "maximumUploadSize">,
  ) {}

  /** Streams the body's files to disk, and gives them nested among its other fields. */
  async read(): Promise<RequestData> {
    try {
      return nestFields(await this.#readFields());
    } catch (error) {
      // A full disk is the server's fault; anything else that the parser throws is the body's.
      if (error instanceof WheelsError || (error instanceof Error && "syscall" in error)) throw error;
      const isTooLarge = error instanceof Error && "statusCode" in error && error.statusCode === 413;
      throw isTooLarge ? this.#tooLarge() : malformedBody(messageOf(error));
    }
  }

  async remove(): Promise<void> {
    if (this.#folder !== undefined) await rm(this.#folder, { recursive: true, force: true });
  }

  async #readFields(): Promise<Field[]> {
    const { bodyLimit } = this.request.routeOptions;
    let fileBytesLeft = this.settings.maximumUploadSize;
    let textBytesLeft = bodyLimit;
    const fields: Field[] = [];
    const limits = { fileSize: fileBytesLeft, fieldSize: bodyLimit, parts: MAXIMUM_PARTS };

    for await (const part of this.request.parts({ limits })) {
      if (part.type === "file") {
        const file = await this.#store(part, fields.length);
        fileBytesLeft -= file.size;
        if (part.file.truncated || fileBytesLeft < 0) throw this.#tooLarge();
        // A file field left empty is still sent, with no name.
        if (file.name !== "" || file.size > 0) fields.push([part.fieldname, file]);
      } else {
        const text = typeof part.value === "string" ? part.value : JSON.stringify(part.value);
        textBytesLeft -= Buffer.byteLength(text);
        if (part.valueTruncated || textBytesLeft < 0) throw bodyTooLarge(bodyLimit, "Fastify's `bodyLimit`");
        fields.push([part.fieldname, text]);
      }
    }
    return fields;
  }

  async #store(part: MultipartFile, position: number): Promise<UploadedFile> {
    this.#folder ??= await mkdtemp(join(tmpdir(), "wheels-upload-"));
    const path = join(this.#folder, String(position));
    const target = createWriteStream(path);
    await pipeline(part.file, target);
    return new UploadedFile(part.filename ?? "", part.mimetype, target.bytesWritten, path);
  }

  #tooLarge(): WheelsError {
    return bodyTooLarge(this.settings.maximumUploadSize, "the `maximumUploadSize` setting");
  }
}
