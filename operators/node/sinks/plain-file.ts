import { open, type FileHandle } from 'node:fs/promises';
import type { Destination } from '../../../lib/flow/destination.js';
import { checkNotBeingRead } from '../files-in-use.js';

/** Replaces a file once there is something to put in it, so that a pipeline that fails to start leaves the old one. */
export function plainFile(path: string): Destination<Uint8Array> {
  let file: FileHandle | undefined;
  let emptied = false;
  const emptiedFile = async (): Promise<FileHandle> => {
    if (!emptied) {
      await checkNotBeingRead('writeToFile', path);
      if ((await file!.stat()).isFile()) await file!.truncate();
      emptied = true;
    }
    return file!;
  };
  return {
    open: async () => (file = await open(path, 'a')),
    write: async (chunks) => (await emptiedFile()).appendFile(Buffer.concat(chunks)),
    close: () => file?.close(),
  };
}
