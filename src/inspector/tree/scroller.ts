import { element } from '../dom.js';

export const ROW_HEIGHT = 26;
/** The list is at most this tall. */
export const ROWS_IN_VIEW = 11;
/** Browsers cap an element's height. Past this, a pixel of scrolling passes more than one of rows. */
const TALLEST = 4_000_000;

/** The scroll position of a list of which only the rows in view exist. */
export class Scroller {
  /** Holds the rows, and is as tall as all of them. */
  readonly content = element('div', { class: 'rows', role: 'rowgroup' });
  readonly #viewport: HTMLElement;
  #rowCount = 0;
  /** How many pixels of rows are above the view. */
  #offset = 0;
  /** Kept, because reading it in a frame would make the browser lay out the whole page. */
  #scrollTop = 0;

  constructor(viewport: HTMLElement, onScroll: () => void) {
    this.#viewport = viewport;
    viewport.append(this.content);
    viewport.addEventListener('scroll', () => {
      if (viewport.scrollTop === this.#scrollTop) return;
      this.#scrollTop = viewport.scrollTop;
      this.#offset = Math.max(0, this.#scrollTop) * this.#stretch();
      onScroll();
    });
  }

  /** The first row in view, and the row after the last. */
  get range(): [first: number, end: number] {
    const first = Math.floor(this.#offset / ROW_HEIGHT);
    const end = Math.min(first + ROWS_IN_VIEW + 1, this.#rowCount);
    // Near the end, the browser is about to scroll back if rows have gone.
    return [Math.max(0, Math.min(first, end - ROWS_IN_VIEW)), end];
  }

  get isAtTop(): boolean {
    return this.#offset === 0;
  }

  get rowsPerPage(): number {
    return Math.max(1, Math.floor(this.#viewport.clientHeight / ROW_HEIGHT) - 1);
  }

  /** Where in `content` a row goes. */
  topOf(index: number): number {
    return index * ROW_HEIGHT - this.#offset + this.#scrollTop;
  }

  /** Takes a new number of rows, after those in view have moved down by `shift`. */
  resize(rowCount: number, shift: number): void {
    const hasShrunk = rowCount < this.#rowCount;
    this.#rowCount = rowCount;
    this.content.style.height = `${Math.min(rowCount * ROW_HEIGHT, TALLEST)}px`;
    if (shift !== 0 || (hasShrunk && !this.isAtTop)) {
      this.#scrollTo(this.#offset + shift * ROW_HEIGHT);
    }
  }

  bringIntoView(index: number): void {
    const top = index * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT - this.#viewport.clientHeight;
    this.#scrollTo(Math.min(top, Math.max(lowest, this.#offset)));
  }

  #scrollTo(offset: number): void {
    const furthest = this.#rowCount * ROW_HEIGHT - this.#viewport.clientHeight;
    const next = Math.max(0, Math.min(offset, furthest));
    // Even an equal position would end a smooth scroll.
    if (next === this.#offset) return;
    this.#offset = next;
    this.#viewport.scrollTop = next / this.#stretch();
    this.#scrollTop = this.#viewport.scrollTop;
  }

  #stretch(): number {
    const height = this.#rowCount * ROW_HEIGHT;
    if (height <= TALLEST) return 1;
    const { clientHeight } = this.#viewport;
    return (height - clientHeight) / (TALLEST - clientHeight);
  }
}
