import { expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { eventually, nextFrames, openInspector } from './inspector-page.js';

function oneScope() {
  for (let made = 0; made < 100_000; made++) scheduler.delay(`task ${made}`, 1000, note);
}

function manyScopes() {
  for (let made = 0, scope; made < 100_000; made++) {
    if (made % 10 === 0) scope = scheduler.scope(`scope ${made / 10}`);
    scope.delay(`task ${made}`, 1000, note);
  }
}

/** The names in the rows that lie wholly inside the list's box. */
const namesInView = (inspector) =>
  inspector.tree.evaluate((tree) => {
    const box = tree.getBoundingClientRect();
    return [...tree.querySelectorAll('[role=row]')]
      .filter((row) => {
        const { top, bottom } = row.getBoundingClientRect();
        return top >= box.top && bottom <= box.bottom;
      })
      .map((row) => row.querySelector('.name').textContent);
  });

const scrollTo = (inspector, part) =>
  inspector.tree.evaluate((tree, part) => (tree.scrollTop = tree.scrollHeight * part), part);

describeInChromium('the inspector with crowds of tasks', () => {
  it.each([
    ['one scope', oneScope],
    ['10,000 scopes', manyScopes],
  ])('draws a dozen rows of 100,000 tasks in %s, and reaches them all', async (_, setUp) => {
    const { page, inspector } = await openInspector(setUp);
    await scrollTo(inspector, 0.5);
    await eventually(() => namesInView(inspector)).toContain('task 50002');
    expect((await inspector.rows()).length).toBeLessThanOrEqual(12);

    await page.evaluate(() => void scheduler.delay('newest', 1000, note));
    await inspector.tree.focus();
    await eventually(() => inspector.press('End').then(inspector.selected)).toContain('newest');
    await inspector.press('ArrowUp', 'r');
    expect(await page.evaluate(() => ran)).toEqual(['task 99999']);
    await inspector.press('Home', 'PageDown');
    expect(await namesInView(inspector)).toContain('scheduler');
  });

  it('keeps the same tasks in view while those above them go, and through a fold', async () => {
    const { page, inspector } = await openInspector(oneScope);
    await scrollTo(inspector, 0.5);
    await eventually(() => namesInView(inspector)).toContain('task 50002');
    const before = await namesInView(inspector);
    await page.evaluate(() => {
      for (let gone = 0; gone < 30_000; gone++) scheduler.cancel(`task ${gone}`);
    });
    await eventually(() => inspector.row('task 50002').getAttribute('aria-rowindex')).toBe('20004');
    expect(await namesInView(inspector)).toEqual(before);

    await inspector.click('Fold');
    await nextFrames(page);
    await inspector.click('Unfold');
    await nextFrames(page);
    expect(await namesInView(inspector)).toEqual(before);

    await page.evaluate(() => scheduler.cancelAll());
    await eventually(() => namesInView(inspector)).toEqual(['scheduler']);
  });

  it('scrolls to the end of more rows than an element can be tall', async () => {
    const { inspector } = await openInspector(() => {
      for (let made = 0; made < 200_000; made++) scheduler.delay('crowd', 1000, note);
      scheduler.delay('last', 1000, note);
    });
    await scrollTo(inspector, 1);
    await eventually(async () => (await namesInView(inspector)).at(-1)).toBe('last');
    await inspector.tree.focus();
    await inspector.press('Home');
    expect((await namesInView(inspector))[0]).toBe('scheduler');
    await inspector.press('End');
    expect((await namesInView(inspector)).at(-1)).toBe('last');
  });
});
