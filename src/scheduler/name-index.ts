import { ChurnMap } from '../support/churn-map.js';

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

  /** Appends the entries of one name, or all, to `found`, in no set order. */
  find(name?: string, found: Entry[] = []): Entry[] {
    if (name === undefined && this.#only) found.push(this.#only);
    for (const kind of KINDS) {
      if (name !== undefined) collect(this.newestOfKind(kind, name), found);
      else for (const entry of this.#maps?.[placeOf(kind)]?.values() ?? []) collect(entry, found);
    }
    return found;
  }

  private link(entry: Entry): void {
    const maps = (this.#maps ??= new Array<ChurnMap<string, Entry>>(KINDS.length));
    entry.older = (maps[placeOf(entry.kind)] ??= new ChurnMap()).set(entry.name, entry);
    if (entry.older) entry.older.newer = entry;
  }
}

function collect<Entry extends Named<Entry>>(newest: Entry | undefined, found: Entry[]): void {
  for (let entry = newest; entry; entry = entry.older) found.push(entry);
}
