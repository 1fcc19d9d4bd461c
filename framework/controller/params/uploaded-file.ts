import { constants } from "node:fs";
import { copyFile, mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { ScopeSlot } from "../../support/scope.ts";

/** Set in tests, to intercept `saveAs` so that saved files can be undone afterwards. */
export const saveWatcher = new ScopeSlot<(path: string, save: () => Promise<void>) => Promise<void>>();

/**
 * A file that came with a form. It is deleted when the request ends, so save what you want to keep.
 *
 * @example
 * const { photo } = this.params;
 * if (photo instanceof UploadedFile) await photo.saveAs(`app/files/photos/${randomUUID()}`);
 */
export class UploadedFile {
  constructor(
    /** The original file name, without folders. It comes from the client, so do not trust it. */
    readonly name: string,
    /** The content type that the client sent. It is not checked. */
    readonly type: string,
    /** The size in bytes. */
    readonly size: number,
    /** The path of the temporary file. */
    readonly path: string,
  ) {}

  /** Reads the whole file into memory. */
  read(): Promise<Buffer> {
    return readFile(this.path);
  }

  /**
   * Copies the file to `path`, creating folders as needed. Fails if `path` exists,
   * unless `overwrite` is true.
   */
  async saveAs(path: string, { overwrite = false }: { readonly overwrite?: boolean } = {}): Promise<void> {
    const save = async (): Promise<void> => {
      await mkdir(dirname(path), { recursive: true });
      await copyFile(this.path, path, overwrite ? 0 : constants.COPYFILE_EXCL);
    };
    await (saveWatcher.get()?.(path, save) ?? save());
  }
}
