import { element, hasFocus, setAttribute, setText } from '../dom.js';
import type { Item } from '../tree/outline.js';

export type Reveal = (item: Item) => void;

/** A name that leads to its row in the tree. The button stays while what it names changes. */
export class ItemLink {
  readonly element = element('button', { type: 'button', class: 'link' });
  #item: Item | undefined = undefined;

  constructor(reveal: Reveal) {
    this.element.addEventListener('click', () => this.#item && reveal(this.#item));
  }

  show(item: Item | undefined, name: string): void {
    this.#item = item;
    setText(this.element, name);
    setAttribute(this.element, 'title', item && `Find ${name} in the tree`);
    // A disabled button would lose the focus.
    this.element.toggleAttribute('disabled', !item && !hasFocus(this.element));
  }
}
