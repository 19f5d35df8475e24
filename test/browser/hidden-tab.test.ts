import { expect, it } from 'vitest';
import { describeInChromium, scriptTagPage, servePages } from '../support/browser.js';
import { EARLY_THROTTLING, openHideablePage } from '../support/hideable-page.js';

/** In the page: a timer that is always pending, and a chain of timeouts to show the throttling. */
function startPolling(driver) {
  const interval = driver === 'intervalDriver' ? 100 : undefined;
  window.scheduler = new Tickwork.Scheduler({ driver: Tickwork[driver](interval) });
  window.scheduler.timer('poll', 100, () => {});
  window.lastBeat = performance.now();
  setInterval(() => (window.lastBeat = performance.now()), 100);
}

/** In the page. A hidden tab runs timeouts once a second, so the host is given two seconds more. */
function raceTheHost() {
  return new Promise((resolve) => {
    window.scheduler.delay('new', 500, () => resolve('the delay'));
    setTimeout(() => resolve('setTimeout'), 2500);
  });
}

describeInChromium('in a tab that has long been hidden', () => {
  it.each(['frameDriver', 'timeoutDriver', 'intervalDriver'])(
    'a pending timer does not hold back a new delay on %s',
    async (driver) => {
      const tab = await openHideablePage(await servePages({ '/': scriptTagPage() }), {
        flags: EARLY_THROTTLING,
      });
      await tab.evaluate(startPolling, driver);
      await tab.hide();
      // Ordinary throttling gives the page a turn each second, so a longer silence is the intensive.
      const silence = () => tab.evaluate(() => performance.now() - window.lastBeat);
      await expect.poll(silence, { timeout: 40_000, interval: 250 }).toBeGreaterThan(4000);

      expect([await tab.evaluate(raceTheHost), tab.errors]).toEqual(['the delay', []]);
    },
  );
});
