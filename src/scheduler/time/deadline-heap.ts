export interface HeapEntry {
  readonly deadline: number;
  /** Breaks ties: lower goes first. */
  readonly order: number;
  slot: number;
}

const SPARE_SLOTS = 256;

/** A four-way min-heap by the deadline that an entry had when it was filed, then by order. */
export class DeadlineHeap<Entry extends HeapEntry> {
  readonly entries: Entry[] = [];
  /**
   * Kept apart from the entries, so that comparing siblings reads one run of plain doubles. It may
   * be longer than `entries`, because `pop` would box the double.
   */
  readonly keys: number[] = [];

  /** Adds an entry, or moves one that is in the heap to its present deadline. */
  file(entry: Entry): void {
    if (entry.slot < 0) entry.slot = this.entries.push(entry) - 1;
    this.keys[entry.slot] = entry.deadline;
    this.#settle(entry, entry.slot);
  }

  remove({ slot }: Entry): void {
    const { entries, keys } = this;
    const last = entries.pop()!;
    const size = entries.length;
    if (slot < size) {
      keys[slot] = keys[size];
      this.#settle(last, slot);
    }
    // `pop` keeps an array's storage; assigning the length frees it.
    if (keys.length > size * 2 + SPARE_SLOTS) entries.length = keys.length = size;
  }

  /** Moves an entry up or down from `slot`, which holds its key, to where it belongs. */
  #settle(entry: Entry, slot: number): void {
    const { entries, keys } = this;
    const key = keys[slot];
    const { order } = entry;
    while (slot > 0) {
      const parent = (slot - 1) >> 2;
      if (keys[parent] < key || (keys[parent] === key && entries[parent].order < order)) break;
      keys[slot] = keys[parent];
      (entries[slot] = entries[parent]).slot = slot;
      slot = parent;
    }
    for (let least; (least = slot * 4 + 1) < entries.length; slot = least) {
      let leastKey = keys[least];
      const end = least + 4 < entries.length ? least + 4 : entries.length;
      for (let child = least + 1; child < end; child++) {
        const childKey = keys[child];
        if (childKey > leastKey) continue;
        if (childKey === leastKey && entries[child].order > entries[least].order) continue;
        least = child;
        leastKey = childKey;
      }
      if (key < leastKey || (key === leastKey && order < entries[least].order)) break;
      keys[slot] = leastKey;
      (entries[slot] = entries[least]).slot = slot;
    }
    keys[slot] = key;
    (entries[slot] = entry).slot = slot;
  }
}
