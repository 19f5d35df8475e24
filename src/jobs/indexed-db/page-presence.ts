export interface PresenceEvents {
  /** The page is about to be frozen, reloaded, closed or replaced. May come twice. */
  stopping(): void;
  /** It is about to be frozen, in place or in the back/forward cache. May come twice. */
  away(isCached: boolean): void;
  /** It runs again. May come twice. */
  back(): void;
}

/** Follows the Page Lifecycle events until `signal` aborts. A worker has none. */
export function watchPresence(on: PresenceEvents, signal: AbortSignal): void {
  if (typeof document === 'undefined') return;
  document.addEventListener('freeze', () => on.stopping(), { signal });
  window.addEventListener('pagehide', () => on.stopping(), { signal });
  document.addEventListener('freeze', () => on.away(false), { signal });
  document.addEventListener('resume', () => on.back(), { signal });
  // A page that is not persisted is ending, and loses its locks with its life.
  window.addEventListener('pagehide', ({ persisted }) => persisted && on.away(true), { signal });
  window.addEventListener('pageshow', ({ persisted }) => persisted && on.back(), { signal });
}
