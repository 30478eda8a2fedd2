import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DeskError } from '../core/common/errors';
import { fileTooLarge, MAX_FILE_BYTES } from '../formats/source';
import { explainFailure } from './drivers/failures';

const KEPT_HOURS = 24;
const UPLOAD_ID = /^[0-9a-f-]{36}$/;

/** Each file counts for at least this, which bounds their number too. */
const LEAST_BYTES = 100_000;
/** Other uploads grow meanwhile, on other servers too, so the folder is measured this often. */
const RECOUNT_BYTES = 16_000_000;

export interface Upload {
  readonly id: string;
  readonly bytes: number;
  readonly createdAt: string;
}

/** Files that wait on disk between POST /uploads and the import that reads them. */
export class Uploads {
  constructor(private readonly folder: string) {}

  /** Refuses `bytes` more if the uploads would then pass `quotaMb`. `own` is not counted twice. */
  async checkRoom(bytes: number, quotaMb: number, own?: string): Promise<void> {
    if (bytes > MAX_FILE_BYTES) throw fileTooLarge('The upload');
    const others = (await this.files()).filter(({ id }) => id !== own);
    const sizes = [bytes, ...others.map((file) => file.bytes)];
    const total = sizes.reduce((sum, size) => sum + Math.max(size, LEAST_BYTES), 0);
    if (total <= quotaMb * 1e6) return;
    const flag = 'start the server with a higher --max-uploads-mb.';
    throw bytes > quotaMb * 1e6
      ? new DeskError('LIMIT_EXCEEDED', `The upload is over ${quotaMb} MB. Gzip it, or ${flag}`)
      : new DeskError(
          'STORAGE_FULL',
          `The uploads that wait would take over ${quotaMb} MB, so this one was not kept. The ` +
            `query uploads lists them. Import some, call deleteUpload, or ${flag}`,
        );
  }

  async save(body: AsyncIterable<Buffer>, quotaMb = Infinity): Promise<string> {
    const id = randomUUID();
    const path = join(this.folder, id);
    const checkRoom = (bytes: number) => this.checkRoom(bytes, quotaMb, `${id}.part`);
    let size = 0;
    async function* limited(): AsyncGenerator<Buffer> {
      let counted = 0;
      for await (const chunk of body) {
        size += chunk.length;
        if (size > counted + RECOUNT_BYTES) await checkRoom((counted = size));
        yield chunk;
      }
    }
    try {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await pipeline(limited, createWriteStream(`${path}.part`, { mode: 0o600, flush: true }));
      await checkRoom(size);
      await rename(`${path}.part`, path);
    } catch (error) {
      throw explainFailure(error);
    } finally {
      await rm(`${path}.part`, { force: true });
    }
    return id;
  }

  async pathOf(id: string): Promise<string> {
    const path = join(this.folder, id);
    if (UPLOAD_ID.test(id) && (await stat(path).catch(() => undefined))) return path;
    throw new DeskError(
      'NOT_FOUND',
      `No upload has the id "${id.slice(0, 200)}". An upload is removed once it is imported or deleted, or after ` +
        `${KEPT_HOURS} hours. Send the file to POST /uploads again.`,
    );
  }

  async remove(id: string): Promise<void> {
    if (UPLOAD_ID.test(id)) await rm(join(this.folder, id), { force: true });
  }

  /** The uploads that are whole, newest first. */
  async list(): Promise<Upload[]> {
    const whole = (await this.files()).filter(({ id }) => UPLOAD_ID.test(id));
    return whole.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  /** The uploads whose ids are in `text`. */
  async namedIn(text: string): Promise<string[]> {
    return (await this.names()).filter((name) => text.includes(name));
  }

  /** `awaited` are the uploads of jobs that have not ended, which stay however old. */
  async removeAbandoned(awaited: readonly string[] = []): Promise<void> {
    for (const { id, createdAt } of await this.files()) {
      const isOld = Date.now() - Date.parse(createdAt) > KEPT_HOURS * 3_600_000;
      if (isOld && !awaited.includes(id)) await rm(join(this.folder, id), { force: true });
    }
  }

  /** With those still arriving. */
  private async files(): Promise<Upload[]> {
    const files = (await this.names()).map(async (id) => {
      const file = await stat(join(this.folder, id)).catch(() => undefined);
      return file ? [{ id, bytes: file.size, createdAt: file.mtime.toISOString() }] : [];
    });
    return (await Promise.all(files)).flat();
  }

  private names(): Promise<string[]> {
    return readdir(this.folder).catch(() => []);
  }
}
