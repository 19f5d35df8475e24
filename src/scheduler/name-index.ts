import { ChurnMap } from '../support/churn-map.js';

export interface Named<Self> {
  readonly name: string;
  /** Links among the entries that share a name. Only the index writes them. */
  older: Self | undefined;
  newer: Self | undefined;
}

/** Entries by name. Adding, removing and finding the newest are O(1), however many share a name. */
export class NameIndex<Entry extends Named<Entry>> {
  /** The newest entry, until a second name calls for the map. Many scopes never have one. */
  #ofOnlyName: Entry | undefined = undefined;
  #byName: ChurnMap<string, Entry> | undefined = undefined;

  newest(name: string): Entry | undefined {
    if (this.#byName) return this.#byName.get(name);
    return this.#ofOnlyName?.name === name ? this.#ofOnlyName : undefined;
  }

  add(entry: Entry): void {
    const only = this.#ofOnlyName;
    if (only && only.name !== entry.name) {
      (this.#byName = new ChurnMap()).set(only.name, only);
      this.#ofOnlyName = undefined;
    }
    entry.older = this.newest(entry.name);
    if (entry.older) entry.older.newer = entry;
    this.#setNewest(entry.name, entry);
  }

  remove(entry: Entry): void {
    const { older, newer } = entry;
    entry.older = entry.newer = undefined;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.#setNewest(entry.name, older);
  }

  /** Appends the entries of one name, or all entries, to `found`. */
  collect(found: Entry[], name?: string): void {
    const newest =
      name === undefined ? (this.#byName?.values() ?? [this.#ofOnlyName]) : [this.newest(name)];
    for (let entry of newest) {
      for (; entry; entry = entry.older) found.push(entry);
    }
  }

  #setNewest(name: string, entry: Entry | undefined): void {
    if (!this.#byName) this.#ofOnlyName = entry;
    else if (entry) this.#byName.set(name, entry);
    else this.#byName.delete(name);
  }
}
