import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../test/support/chromium.mjs';

const BUILD = fileURLToPath(new URL('../../dist/tickwork.full.min.js', import.meta.url));
const FRAMES = 600;

/** In the page: about 11,000 runs a second, and ten timers replaced in each frame. */
function startGame(scopeCount) {
  const scheduler = Tickwork.Scheduler.shared();
  const scopes = [scheduler];
  while (scopes.length < scopeCount) scopes.push(scheduler.scope(`scope ${scopes.length}`));
  let made = 0;
  const addTimer = () => {
    const ms = 5000 + ((++made * 7919) % 10_000);
    const firstIn = (made * 104_729) % ms;
    return scopes[made % scopeCount].timer(`timer ${made}`, ms, () => {}, { firstIn });
  };
  const timers = Array.from({ length: 100_000 }, addTimer);
  scheduler.everyFrame('replace', () => {
    for (let replaced = 0; replaced < 10; replaced++) {
      const slot = made % timers.length;
      timers[slot].cancel();
      timers[slot] = addTimer();
    }
  });
}

/** In the page: the time from each frame to the next, while the user does as `use` says. */
async function timeFrames({ use, frames }) {
  const tree = document.querySelector('tickwork-inspector')?.shadowRoot.querySelector('.tree');
  const times = [];
  for (let last = await new Promise(requestAnimationFrame); times.length < frames;) {
    if (use === 'scrolling') tree.scrollTop += 2000;
    if (use === 'at the end') tree.scrollTop = 1e7;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times.sort((a, b) => a - b);
}

function withInspector(title, scopeCount) {
  return {
    title: `In Chromium: frames with 100,000 timers ${title}, by the inspector's use`,
    contenders: Object.fromEntries(
      ['closed', 'open', 'scrolling', 'at the end'].map((use) => [use, () => use]),
    ),
    mostRounds: 3,
    async measure(use) {
      const browser = await launchChromium();
      try {
        const page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
        await page.addScriptTag({ path: BUILD });
        await page.evaluate(startGame, scopeCount);
        if (use !== 'closed') await page.evaluate(() => void Tickwork.showInspector());
        await page.evaluate(timeFrames, { use, frames: 60 });

        // The main thread's own processor time: script, style, layout and paint.
        const tools = await page.context().newCDPSession(page);
        await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
        const times = await page.evaluate(timeFrames, { use, frames: FRAMES });
        const { metrics } = await tools.send('Performance.getMetrics');
        const busy = metrics.find(({ name }) => name === 'TaskDuration').value;
        return {
          'work a frame': (busy * 1e9) / FRAMES,
          'median frame': times[FRAMES / 2] * 1e6,
          '99th percentile': times[FRAMES * 0.99 - 1] * 1e6,
          'longest frame': times.at(-1) * 1e6,
          'late frame count': times.filter((ms) => ms > 25).length,
          work: `${times.length} frames`,
        };
      } finally {
        await browser.close();
      }
    },
  };
}

export const oneScope = withInspector('in one scope', 1);
export const manyScopes = withInspector('in 10,000 scopes', 10_000);
