import { element, iconButton, setIcon } from './dom.js';
import { shieldInput, type KeyHandler } from './input-shield.js';
import { STYLES } from './styles.js';

const TAG = 'tickwork-inspector';
const CORNERS = ['bottom right', 'bottom left', 'top left', 'top right'];

interface OverlayHandlers {
  /** Gets each key that goes down inside. */
  onKey: KeyHandler;
  onClose: () => void;
}

/** The window around the views: its place on the page, its title bar, and focus going in and out. */
export class Overlay {
  readonly #host = document.createElement(TAG);
  readonly #panel: HTMLElement;
  readonly #body: HTMLElement;
  readonly #foldButton = iconButton('fold', 'Fold', () => this.#toggleFold());
  readonly #closeButton = iconButton('close', 'Close', () => this.#handlers.onClose());
  readonly #handlers: OverlayHandlers;
  readonly #listening = new AbortController();
  /** Each further inspector on the page starts in another corner. */
  #corner = document.querySelectorAll(TAG).length;
  #focusCameFrom: HTMLElement | null = null;

  constructor(views: HTMLElement[], handlers: OverlayHandlers) {
    this.#handlers = handlers;
    this.#body = element('div', { class: 'body' }, ...views);
    const move = iconButton('move', 'Move to the next corner', () => this.#moveBy(1));
    const title = element('h1', {}, 'tick', element('b', {}, 'work'), ' inspector');
    this.#panel = element(
      'section',
      { class: 'panel', 'aria-label': 'tickwork inspector', popover: 'manual', lang: 'en' },
      element('header', {}, title, move, this.#foldButton, this.#closeButton),
      this.#body,
    );
    this.#moveBy(0);

    // A Content-Security-Policy that forbids style elements allows a constructed sheet.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    const root = this.#host.attachShadow({ mode: 'open', delegatesFocus: true });
    root.adoptedStyleSheets = [sheet];
    root.append(this.#panel);
    // Not in the body, which may not exist yet, and whose children a game may replace.
    document.documentElement.append(this.#host);
    this.#raise();
    this.#listen();
  }

  get isOnPage(): boolean {
    return this.#host.isConnected;
  }

  get isFolded(): boolean {
    return this.#body.hasAttribute('hidden');
  }

  remove(): void {
    const hadFocus = document.activeElement === this.#host;
    this.#listening.abort();
    this.#host.remove();
    if (hadFocus) this.#focusCameFrom?.focus({ preventScroll: true });
  }

  #listen(): void {
    const { signal } = this.#listening;
    shieldInput(this.#host, (event, target) => this.#onKey(event, target), signal);
    document.addEventListener('fullscreenchange', () => this.#raise(), { signal });
    // The host hears only of focus that comes from outside.
    this.#host.addEventListener('focusin', ({ relatedTarget }) => {
      this.#focusCameFrom = relatedTarget as HTMLElement | null;
    });
    // A click on a button leaves the keyboard with the game.
    this.#panel.addEventListener('mousedown', (event) => {
      if ((event.target as Element).closest('button')) event.preventDefault();
    });
  }

  #onKey(event: KeyboardEvent, target: EventTarget): void {
    if (event.key === 'Escape' || (event.key === 'Enter' && target === this.#closeButton)) {
      event.preventDefault();
      // Not before the key is up, or the game would get the rest of the press.
      if (event.type === 'keyup') this.#handlers.onClose();
    } else if (event.type === 'keydown') this.#handlers.onKey(event, target);
  }

  /** The top layer is above any z-index, and out of reach of the page's transforms. */
  #raise(): void {
    if (!this.#panel.showPopover || !this.isOnPage) return;
    if (this.#panel.matches(':popover-open')) this.#panel.hidePopover();
    this.#panel.showPopover();
  }

  #moveBy(corners: number): void {
    this.#corner = (this.#corner + corners) % CORNERS.length;
    this.#panel.dataset.corner = CORNERS[this.#corner];
  }

  #toggleFold(): void {
    if (this.#body.toggleAttribute('hidden')) setIcon(this.#foldButton, 'unfold', 'Unfold');
    else setIcon(this.#foldButton, 'fold', 'Fold');
  }
}
