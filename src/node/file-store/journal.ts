import { open, readFile, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { StoreChange } from '../../jobs/store.js';
import { hasCode, syncFolder, writeAt } from './files.js';
import { formatRecord, HEADER, replayJournal } from './journal-format.js';
import { changesOf, LiveJobs } from './live-jobs.js';

/** A journal is compacted once it is this much larger than twice its live jobs. */
const SLACK_BYTES = 64 * 1024;
const CHUNK_LENGTH = 1024 * 1024;

/** One queue's append-only file. The caller holds its lock and makes one call at a time. */
export class Journal {
  readonly jobs = new LiveJobs();
  readonly #path: string;
  readonly #draftPath: string;
  #file: FileHandle | undefined;
  /** The length of what is known to be whole. */
  #length = 0;
  #hasTornTail = false;
  #hasUnsyncedRename = false;
  #compactsAgainAt = 0;

  constructor(path: string) {
    this.#path = path;
    this.#draftPath = `${path}.draft`;
  }

  async open(): Promise<void> {
    const bytes = await readFile(this.#path).catch((error) => {
      if (hasCode(error, 'ENOENT')) return Buffer.alloc(0);
      throw error;
    });
    const isAppendable = replayJournal(bytes, this.#path, (change) => this.jobs.apply(change));
    await rm(this.#draftPath, { force: true });
    if (!isAppendable) return this.#rewrite();
    this.#file = await open(this.#path, 'r+');
    this.#length = bytes.length;
  }

  async append(changes: readonly StoreChange[]): Promise<string[]> {
    const file = this.#file as FileHandle;
    try {
      await this.#repair(file);
      this.#hasTornTail = true;
      const length = await writeAt(file, formatRecord(changes), this.#length);
      await file.datasync();
      this.#length = length;
      this.#hasTornTail = false;
    } catch (cause) {
      // If this repair fails too, the next append tries it again before it writes.
      await this.#repair(file).catch(() => {});
      const { message, code } = cause as NodeJS.ErrnoException;
      throw Object.assign(
        new Error(`Cannot write to the journal ${this.#path}: ${message}`, { cause }),
        { code },
      );
    }

    const missing: string[] = [];
    for (const change of changes) {
      if (change.type === 'attempt' && !this.jobs.has(change.id)) missing.push(change.id);
      this.jobs.apply(change);
    }
    await this.#compactIfWasteful();
    return missing;
  }

  async close(removeIfEmpty: boolean): Promise<void> {
    await this.#file?.close();
    if (removeIfEmpty && this.jobs.size === 0) await rm(this.#path, { force: true });
  }

  async #repair(file: FileHandle): Promise<void> {
    if (this.#hasTornTail) await file.truncate(this.#length);
    this.#hasTornTail = false;
    if (this.#hasUnsyncedRename) await syncFolder(dirname(this.#path));
    this.#hasUnsyncedRename = false;
  }

  async #compactIfWasteful(): Promise<void> {
    if (this.#length < Math.max(2 * this.jobs.bytes + SLACK_BYTES, this.#compactsAgainAt)) return;
    try {
      await this.#rewrite();
      this.#compactsAgainAt = 0;
    } catch {
      // The write is safe and the old journal whole. A disk too full for a copy is tried later.
      this.#compactsAgainAt = this.#length + this.jobs.bytes + SLACK_BYTES;
    }
  }

  /** Writes the live jobs to a draft, which then replaces the journal in one atomic step. */
  async #rewrite(): Promise<void> {
    const draft = await open(this.#draftPath, 'w', 0o600);
    let length = 0;
    try {
      let chunk = HEADER;
      for (const job of this.jobs.toArray()) {
        chunk += formatRecord(changesOf(job));
        if (chunk.length < CHUNK_LENGTH) continue;
        length = await writeAt(draft, chunk, length);
        chunk = '';
      }
      length = await writeAt(draft, chunk, length);
      await draft.datasync();
      await rename(this.#draftPath, this.#path);
    } catch (error) {
      await draft.close();
      await rm(this.#draftPath, { force: true });
      throw error;
    }
    const replaced = this.#file;
    this.#file = draft;
    this.#length = length;
    this.#hasUnsyncedRename = true;
    await replaced?.close();
  }
}
