import { ChurnMap } from '../../support/churn-map.js';

/** Each kind has its own names, as far as duplicates go. A wait is a delay. */
export type TaskKind = 'timer' | 'delay' | 'frame';

export interface Named<Self> {
  readonly name: string;
  readonly kind: TaskKind;
  readonly order: number;
  /** Links among the entries that share a name and a kind. Only the index writes them. */
  older: Self | undefined;
  newer: Self | undefined;
}

const KINDS: readonly TaskKind[] = ['delay', 'timer', 'frame'];
const placeOf = (kind: TaskKind): number => (kind === 'delay' ? 0 : kind === 'timer' ? 1 : 2);

/** One scope's live tasks by name. Adding, removing and finding the newest are O(1). */
export class NameIndex<Entry extends Named<Entry>> {
  size = 0;
  /** The one entry, until a second calls for the maps. Many scopes never have one. */
  #only: Entry | undefined = undefined;
  /** For each of `KINDS`, the newest entry of each name. */
  #maps: ChurnMap<string, Entry>[] | undefined = undefined;

  newestOfKind(kind: TaskKind, name: string): Entry | undefined {
    const only = this.#only;
    if (only) return only.kind === kind && only.name === name ? only : undefined;
    return this.#maps?.[placeOf(kind)]?.get(name);
  }

  newest(name: string): Entry | undefined {
    let newest: Entry | undefined;
    for (const kind of KINDS) {
      const entry = this.newestOfKind(kind, name);
      if (entry && !(newest && newest.order > entry.order)) newest = entry;
    }
    return newest;
  }

  add(entry: Entry): void {
    if (this.size++ === 0 && !this.#maps) return void (this.#only = entry);
    if (this.#only) this.link(this.#only);
    this.#only = undefined;
    this.link(entry);
  }

  remove(entry: Entry): void {
    this.size--;
    if (this.#only) return void (this.#only = undefined);
    const { older, newer } = entry;
    entry.older = entry.newer = undefined;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else if (older) this.#maps![placeOf(entry.kind)].set(entry.name, older);
    else this.#maps![placeOf(entry.kind)].delete(entry.name);
  }

  /** The entries of one name, in no set order. */
  named(name: string): Entry[] {
    let found: Entry[] | undefined;
    for (const kind of KINDS) {
      for (let entry = this.newestOfKind(kind, name); entry; entry = entry.older) {
        // There is mostly one, and V8 gives an empty array 17 slots at its first push.
        if (found) found.push(entry);
        else found = [entry];
      }
    }
    return found ?? [];
  }

  /** Appends all entries to `found`, in no set order. */
  all(found: Entry[] = []): Entry[] {
    if (this.#only) found.push(this.#only);
    for (const map of this.#maps ?? []) {
      for (const newest of map?.values() ?? []) {
        for (let entry: Entry | undefined = newest; entry; entry = entry.older) found.push(entry);
      }
    }
    return found;
  }

  private link(entry: Entry): void {
    const maps = (this.#maps ??= new Array<ChurnMap<string, Entry>>(KINDS.length));
    entry.older = (maps[placeOf(entry.kind)] ??= new ChurnMap()).set(entry.name, entry);
    if (entry.older) entry.older.newer = entry;
  }
}
