import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { describeInChromium, openPage, scriptTagPage, servePages } from '../support/browser.js';

const LODASH = readFileSync(createRequire(import.meta.url).resolve('lodash/lodash.min.js'), 'utf8');

/** Runs in the page. Makes each call of both, and gives the calls that each of them ran. */
async function race([ms, gap, calls]) {
  const [ours, theirs, times] = [[], [], []];
  const scheduler = new Tickwork.Scheduler();
  const debounced = Tickwork.debounce(scheduler, 'save', ms, (call) => ours.push(call));
  const rival = window._.debounce((call) => theirs.push(call), ms);
  const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));
  for (let call = 0; call < calls; call++) {
    const before = performance.now();
    debounced(call);
    rival(call);
    times.push([before, performance.now()]);
    await (gap ? sleep(gap) : new Promise(requestAnimationFrame));
  }
  await sleep(ms + 500);
  const endsBurst = (call) => !(times[call + 1]?.[0] - times[call][1] < ms);
  return { ours, theirs, due: [...times.keys()].filter(endsBurst) };
}

describeInChromium('debounce on real frames', () => {
  it.each([
    ['100 ms, called every 105', [100, 105, 30]],
    ['10 ms, called in each frame', [10, 0, 120]],
  ])('of %s, runs each call that a quiet time follows', async (title, settings) => {
    const url = await servePages({
      '/': `${scriptTagPage()}<script src="/lodash.js"></script>`,
      '/lodash.js': LODASH,
    });
    const { ours, theirs, due } = await (await openPage(url)).evaluate(race, settings);
    console.log(`debounce of ${title}: ${ours.length} runs, and ${theirs.length} of lodash's`);
    expect(due.length).toBeGreaterThan(10);
    expect(ours).toEqual(expect.arrayContaining(due));
  });
});
