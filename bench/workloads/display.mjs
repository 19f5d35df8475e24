import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../test/support/chromium.mjs';

const BUILD = fileURLToPath(new URL('../../dist/tickwork.min.js', import.meta.url));
const SECONDS = 8;

/** In the page: 40 buttons, out of phase, on a poll or on `animate` and `observe`. */
function showButtons({ polls, isCooling, hasLabels }) {
  window.wakeUps = 0;
  for (const name of ['requestAnimationFrame', 'setTimeout', 'setInterval']) {
    const native = window[name].bind(window);
    window[name] = (callback, ms) => native((time) => callback(time, window.wakeUps++), ms);
  }
  const { animate, cooldown, observe, Scheduler, watch } = Tickwork;
  const scheduler = new Scheduler();
  document.body.innerHTML = `<style>
    button { position: relative; width: 64px; height: 64px; margin: 4px }
    i { position: absolute; inset: 0; background: #0008; transform: scaleY(0); transform-origin: bottom }
  </style>${'<button><i></i><span></span></button>'.repeat(40)}`;
  document.querySelectorAll('button').forEach(({ children: [sweep, label] }, index) => {
    const spell = cooldown(scheduler, `spell ${index}`, 60_000 + 25 * index);
    if (isCooling) spell.use();
    const show = (seconds) => (label.textContent = seconds || '');
    if (polls) {
      const draw = (progress) => (sweep.style.transform = `scaleY(${1 - progress})`);
      watch(scheduler, () => spell.progress).subscribe(draw);
      if (hasLabels) watch(scheduler, () => Math.ceil(spell.remaining / 1000)).subscribe(show);
    } else {
      animate(spell, sweep, { transform: ['scaleY(1)', 'scaleY(0)'] });
      if (hasLabels) observe(spell).subscribe(({ remaining }) => show(remaining / 1000));
    }
  });
}

const buttons = (title, settings) => ({
  title: `In Chromium: 40 buttons, ${title}`,
  contenders: { 'animate and observe': () => false, watch: () => true },
  mostRounds: 3,
  isNew: true,
  async measure(polls) {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ path: BUILD });
      await page.evaluate(showButtons, { polls, ...settings });
      await page.waitForTimeout(1500);

      // The main thread's own processor time: script, style, layout and paint.
      const tools = await page.context().newCDPSession(page);
      const before = await page.evaluate('wakeUps');
      await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
      await page.waitForTimeout(SECONDS * 1000);
      const { metrics } = await tools.send('Performance.getMetrics');
      const busy = metrics.find(({ name }) => name === 'TaskDuration').value;
      return {
        'wake-ups a second': ((await page.evaluate('wakeUps')) - before) / SECONDS,
        'main thread, each second': (busy * 1e9) / SECONDS,
        work: `${await page.locator('button').count()} buttons`,
      };
    } finally {
      await browser.close();
    }
  },
});

export const ready = buttons('all ready', { isCooling: false, hasLabels: true });
export const sweeps = buttons('cooling, sweeps only', { isCooling: true, hasLabels: false });
export const labels = buttons('cooling, sweeps and labels', { isCooling: true, hasLabels: true });
