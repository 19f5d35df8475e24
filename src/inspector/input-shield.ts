/** Presses only. A drag that began in the game must be able to end over the inspector. */
const POINTER_EVENTS = [
  'pointerdown',
  'mousedown',
  'touchstart',
  'click',
  'auxclick',
  'dblclick',
  'contextmenu',
  'wheel',
];

export type KeyHandler = (event: KeyboardEvent, target: EventTarget) => unknown;

/**
 * Keeps what the user does inside `host` from the page's listeners, until `signal` aborts. Key
 * events are stopped on their way down, so they reach no listener inside either: `onKey` gets them.
 */
export function shieldInput(host: Element, onKey: KeyHandler, signal: AbortSignal): void {
  const pressedInside = new Set<string>();

  function isOurs(event: KeyboardEvent): boolean {
    // A key that went down in the game comes up there too, or the game would think it stuck.
    if (event.type === 'keyup') return pressedInside.delete(event.code);
    const isInside = event.composedPath().includes(host);
    if (!isInside) pressedInside.delete(event.code);
    else if (event.type === 'keydown' && !event.repeat) pressedInside.add(event.code);
    return isInside;
  }

  function intercept(event: KeyboardEvent): void {
    if (!isOurs(event)) return;
    event.stopImmediatePropagation();
    onKey(event, event.composedPath()[0]);
  }

  for (const type of ['keydown', 'keypress', 'keyup'] as const) {
    window.addEventListener(type, intercept, { capture: true, signal });
  }
  for (const type of POINTER_EVENTS) {
    host.addEventListener(type, (event) => event.stopPropagation(), { passive: true, signal });
  }
}
