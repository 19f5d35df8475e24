import { openDatabase } from './database.js';
import { Records } from './records.js';

/** A queue's connection to its database, which is opened again whenever it has been closed. */
export class Connection {
  /** Set when the browser closed it or the database had to be made anew. The session resets it. */
  mayHaveLostData = false;
  readonly #name: string;
  readonly #queue: string;
  readonly #onClosed: () => void;
  readonly #onOutdated: (error: Error) => void;
  /** Jobs that were brought back at the quota, and whose failed row has to go when they are done. */
  readonly #runFromFailedRow = new Set<string>();
  #records: Records | undefined;
  #wasOpen = false;

  constructor(
    name: string,
    queue: string,
    onClosed: () => void,
    onOutdated: (error: Error) => void,
  ) {
    this.#name = name;
    this.#queue = queue;
    this.#onClosed = onClosed;
    this.#onOutdated = onOutdated;
  }

  async open(): Promise<Records> {
    if (this.#records) return this.#records;
    let records: Records | undefined = undefined;
    const database = await openDatabase(this.#name, {
      created: () => (this.mayHaveLostData ||= this.#wasOpen),
      closed: () => {
        if (this.#records !== records) return;
        this.giveUp();
        this.#onClosed();
      },
      outdated: this.#onOutdated,
    });
    this.#wasOpen = true;
    return (this.#records = records = new Records(database, this.#queue, this.#runFromFailedRow));
  }

  abortTransaction(): void {
    this.#records?.abortTransaction();
  }

  /** Closes a connection that has stopped working. */
  giveUp(): void {
    this.mayHaveLostData ||= this.#wasOpen;
    this.close();
  }

  close(): void {
    this.#records?.close();
    this.#records = undefined;
  }
}
