import type { Item, Outline, Row } from './outline.js';

/**
 * The row that the keys act on. It follows its item as rows come and go. When the item goes, it
 * stays in the gap and is on no row, so that a key meant for one task never hits its neighbour.
 */
export class Cursor {
  item: Item | undefined = undefined;
  /** Where the item is, or last was. */
  #index = 0;
  /** Whether it waits for the task of its row to be listed. */
  #isWaiting = false;
  readonly #outline: Outline;

  constructor(outline: Outline) {
    this.#outline = outline;
  }

  get index(): number {
    return Math.min(this.#index, this.#outline.rowCount - 1);
  }

  get row(): Row | undefined {
    const index = this.item && this.#outline.indexOf(this.item);
    return index === undefined ? undefined : this.#outline.rowAt(index);
  }

  moveTo(index: number): void {
    this.#index = Math.max(0, Math.min(index, this.#outline.rowCount - 1));
    this.item = this.#outline.rowAt(this.#index).item;
    this.#isWaiting = !this.item;
  }

  moveBy(rows: number): void {
    // From a gap, the next row down is the one that has moved up into it.
    const isInGap = !this.#isWaiting && !this.row;
    this.moveTo(this.#index + (isInGap && rows > 0 ? rows - 1 : rows));
  }

  /** Call after each layout. */
  follow(): void {
    if (this.#isWaiting) this.moveTo(this.#index);
    else if (this.item) this.#index = this.#outline.indexOf(this.item) ?? this.#index;
  }
}
