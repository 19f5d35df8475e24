import { NameIndex, type Named } from './name-index.js';

/** Each kind has its own names, as far as duplicates go. A wait is a delay. */
export type TaskKind = 'timer' | 'delay' | 'frame';

export interface Listed<Self> extends Named<Self> {
  readonly kind: TaskKind;
  readonly order: number;
}

const later = <Entry extends Listed<Entry>>(a?: Entry, b?: Entry): Entry | undefined =>
  !a || (b && b.order > a.order) ? b : a;

/** The live tasks of one scope, by kind and name. */
export class ScopeTasks<Entry extends Listed<Entry>> {
  size = 0;
  #timers: NameIndex<Entry> | undefined = undefined;
  #delays: NameIndex<Entry> | undefined = undefined;
  #frames: NameIndex<Entry> | undefined = undefined;

  ofKind(kind: TaskKind): NameIndex<Entry> {
    if (kind === 'delay') return (this.#delays ??= new NameIndex());
    if (kind === 'timer') return (this.#timers ??= new NameIndex());
    return (this.#frames ??= new NameIndex());
  }

  add(entry: Entry): void {
    this.ofKind(entry.kind).add(entry);
    this.size++;
  }

  remove(entry: Entry): void {
    this.ofKind(entry.kind).remove(entry);
    this.size--;
  }

  newest(name: string): Entry | undefined {
    const timed = later(this.#timers?.newest(name), this.#delays?.newest(name));
    return later(timed, this.#frames?.newest(name));
  }

  /** The tasks of one name, or all, in no set order. */
  find(name?: string, found: Entry[] = []): Entry[] {
    this.#timers?.collect(found, name);
    this.#delays?.collect(found, name);
    this.#frames?.collect(found, name);
    return found;
  }
}
