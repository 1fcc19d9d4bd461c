import { constants } from "node:fs";
import { copyFile, mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { ScopeSlot } from "../../support/scope.ts";

/** Bound in a test, which runs each `save` itself so that it can undo it afterwards. */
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
    /** The file's name on the visitor's computer, without folders. The visitor chose it. */
    readonly name: string,
    /** The content type that the visitor's browser claimed. */
    readonly type: string,
    /** The size in bytes. */
    readonly size: number,
    /** Where the temporary copy is. */
    readonly path: string,
  ) {}

  /** The file's content. */
  read(): Promise<Buffer> {
    return readFile(this.path);
  }

  /** Copies the file to `path`, making its folders. Fails if a file is there already, unless told to `overwrite`. */
  async saveAs(path: string, { overwrite = false }: { readonly overwrite?: boolean } = {}): Promise<void> {
    const save = async (): Promise<void> => {
      await mkdir(dirname(path), { recursive: true });
      await copyFile(this.path, path, overwrite ? 0 : constants.COPYFILE_EXCL);
    };
    await (saveWatcher.get()?.(path, save) ?? save());
  }
}
