import { expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { eventually, openInspector } from './inspector-page.js';

function smallGame() {
  window.world = scheduler.scope('world', { pauseIn: 'menu' });
  window.player = world.scope('player', { timeScale: 1.5 });
  player.delay('Blink', 6000, note);
  player.timer('Regen', 3000, note);
  scheduler.scope('MyAddon', { holdIn: 'combat' }).delay('Sort bags', 500, note);
  scheduler.everyFrame('draw', () => {});
}

function threeDelays() {
  for (const name of ['a', 'b', 'c']) scheduler.delay(name, 1000, note);
}

describeInChromium('the inspector', () => {
  it('shows states, scopes and tasks, and follows them', async () => {
    const { page, inspector } = await openInspector(smallGame);
    expect(await inspector.rows()).toEqual([
      'scheduler ×1 1 task',
      'world ×1 0 tasks',
      'player ×1.5 2 tasks',
      'Blink delay 6.0 s',
      'Regen timer 3.0 s',
      'MyAddon ×1 1 task',
      'Sort bags delay 0.5 s',
      'draw frame each frame',
    ]);
    await page.evaluate(() => {
      scheduler.enter('combat');
      scheduler.advance(1000);
      scheduler.enter('menu');
      scheduler.cancel('draw');
    });
    await eventually(inspector.rows).toEqual([
      'scheduler ×1 0 tasks',
      'world paused ×0 0 tasks',
      'player paused ×0 2 tasks',
      'Blink paused 4.5 s',
      'Regen paused 1.5 s',
      'MyAddon held ×1 1 task',
      'Sort bags held 0.0 s',
    ]);
    await eventually(() => inspector.list('Active states')).toEqual(['combat', 'menu']);
    const widthOf = async (part) =>
      (await inspector.row('Blink').locator(part).boundingBox()).width;
    expect((await widthOf('.bar')) / (await widthOf('.left'))).toBeCloseTo(0.75, 2);
  });

  it('pauses, resumes, runs and cancels one task by mouse, and folds a scope', async () => {
    const { page, inspector } = await openInspector(smallGame);
    await inspector.click('Pause Blink');
    await page.evaluate(() => scheduler.advance(100));
    await eventually(() => inspector.read('Blink')).toBe('Blink paused 6.0 s');
    await inspector.click('Resume Blink');
    await eventually(() => inspector.read('Blink')).toBe('Blink delay 6.0 s');
    await inspector.click('Run Regen now');
    await inspector.click('Cancel Blink');
    await eventually(() => inspector.read('Blink')).toBe('');
    expect(await page.evaluate(() => [ran, player.size])).toEqual([['Regen'], 1]);
    await inspector.row('world').click();
    expect(await inspector.read('player')).toBe('');
  });

  it("offers to pause a task that only its scope's pause stops", async () => {
    const { page, inspector } = await openInspector(smallGame);
    await page.evaluate(() => scheduler.enter('menu'));
    await eventually(() => inspector.read('Blink')).toContain('paused');
    await inspector.click('Pause Blink');
    await page.evaluate(() => scheduler.leave('menu'));
    await eventually(() => inspector.read('Regen')).toContain('timer');
    expect(await inspector.read('Blink')).toContain('paused');
  });

  it('does all that by keyboard, and gives the focus back', async () => {
    const { page, inspector } = await openInspector(smallGame, { html: '<button>Play</button>' });
    const { press, selected } = inspector;
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowLeft');
    expect(await inspector.read('player')).toBe('');
    await press('ArrowRight', 'ArrowRight', 'ArrowRight', 'p');
    expect(await selected()).toBe('Blink paused 6.0 s');
    await press('Space');
    expect(await selected()).toBe('Blink delay 6.0 s');
    await press('Delete', 'r', 'Enter', 'Control+Delete');
    expect(await page.evaluate(() => [ran, player.size])).toEqual([['Regen', 'Regen'], 1]);
    await press('ArrowLeft');
    expect(await selected()).toBe('player ×1.5 1 task');
    await press('End');
    expect(await selected()).toBe('draw frame each frame');
    await press('Escape');
    expect(await inspector.panel.count()).toBe(0);
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe('Play');
  });

  it('keeps the focus while rows change, and never hits the neighbour of a task that ended', async () => {
    const { page, inspector } = await openInspector(threeDelays);
    await inspector.tree.focus();
    await inspector.press('ArrowDown', 'ArrowDown');
    await page.evaluate(() => void scheduler.scope('new').delay('x', 1000, note));
    await eventually(() => inspector.read('x')).not.toBe('');
    expect(await inspector.selected()).toBe('b delay 1.0 s');

    await page.evaluate(() => scheduler.get('b').flush());
    await eventually(() => inspector.read('b')).toBe('');
    await inspector.press('Delete');
    expect(await page.evaluate(() => scheduler.size)).toBe(2);
    await inspector.press('ArrowDown');
    const active = await inspector.tree.evaluate((tree) => ({
      hasFocus: tree.matches(':focus'),
      row: tree.querySelector(`#${tree.getAttribute('aria-activedescendant')} .name`).textContent,
    }));
    expect(active).toEqual({ hasFocus: true, row: 'c' });
  });

  it('cancels one task for a Delete that is held down', async () => {
    const { page, inspector } = await openInspector(threeDelays);
    await inspector.tree.focus();
    await inspector.press('ArrowDown');
    for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('Delete');
    expect(await page.evaluate(() => scheduler.tasks().map(({ name }) => name))).toEqual([
      'b',
      'c',
    ]);
  });

  it('keeps rows in their places while the pointer moves over them', async () => {
    const { page, inspector } = await openInspector(threeDelays);
    await inspector.tree.evaluate((tree) => {
      const move = () => tree.dispatchEvent(new PointerEvent('pointermove'));
      // The page's clock moves only together with the pointer, however busy the machine is.
      let now = performance.now();
      performance.now = () => now;
      window.leave = () => {
        tree.dispatchEvent(new PointerEvent('pointerleave'));
        now += 100;
      };
      window.moveFor = async (ms) => {
        for (const end = now + ms; now < end; now += 500) {
          move();
          await new Promise(requestAnimationFrame);
        }
      };
    });
    await page.evaluate(() => {
      scheduler.cancel('a');
      return moveFor(5000);
    });
    expect((await inspector.rows()).slice(1, 3)).toEqual(['a cancelled 0.0 s', 'b delay 1.0 s']);
    await page.evaluate(() => leave());
    await eventually(() => inspector.read('a')).toBe('');
  });

  it('plots runs by scope, names the slowest and the most late, and leads to them', async () => {
    const { page, inspector } = await openInspector(() => {
      window.clock = 0;
      performance.now = () => clock;
      const hog = scheduler.scope('Hog');
      for (let made = 0; made < 500; made++) hog.delay('idle', 1e6, note);
      hog.timer('scan', 100, () => (clock += 40));
      scheduler.scope('Tidy').timer('tick', 70, () => (clock += 1));
    });
    await page.evaluate(() => {
      for (const ms of [105, 100]) scheduler.advance(ms);
      clock += 200;
    });
    await eventually(() => inspector.list('Runs by scope')).toEqual([
      'all scopes 4 runs 82 ms',
      'Hog 2 runs 80 ms',
      'Tidy 2 runs 2.0 ms',
      '–',
      '–',
    ]);
    expect(await inspector.list('Slowest')).toEqual(['Hog/scan 40 ms', 'Tidy/tick 1.0 ms', '–']);
    expect(await inspector.list('Most late')).toEqual(['Tidy/tick 65 ms', 'Hog/scan 5.0 ms', '–']);
    const barHeights = () =>
      inspector.panel
        .locator('svg path')
        .evaluateAll((paths) => paths.map((path) => path.getBBox().height));
    expect(await barHeights()).toEqual([14, 14, 14, 0, 0]);

    await inspector.panel.getByRole('button', { name: 'Hog/scan' }).first().click();
    await inspector.press('p');
    expect(await inspector.selected()).toBe('scan paused 0.1 s');

    await page.evaluate(() => (clock += 10_000));
    await eventually(() => inspector.list('Slowest')).toEqual(['–', '–', '–']);
    expect(await barHeights()).toEqual([0, 0, 0, 0, 0]);
  });

  it('writes names as text, and a huge one within its row', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const { inspector } = await openInspector(() => {
      const name = '<img src=x onerror=alert(1)>';
      scheduler.enter(name);
      scheduler.scope(name).timer(name, 1000, note);
      scheduler.scope().wait(1000);
      scheduler.delay('W'.repeat(1e6), 1000, note);
    });
    await inspector.click(`Run ${name} now`);
    await eventually(async () => (await inspector.list('Runs by scope'))[1]).toContain(name);
    expect(await inspector.list('Active states')).toEqual([name]);
    expect((await inspector.rows()).slice(1, 5)).toEqual([
      `${name} ×1 1 task`,
      `${name} timer 1.0 s`,
      '(unnamed scope) ×1 1 task',
      '(unnamed) delay 1.0 s',
    ]);
    expect(await inspector.panel.locator('img').count()).toBe(0);
    await inspector.click(`Cancel ${'W'.repeat(200)}…`);
    await eventually(() => inspector.read('scheduler')).toContain('0 tasks');
  });

  it('keeps drawing while the scheduler is paused, frozen or disposed of', async () => {
    const { page, inspector } = await openInspector(() => {
      window.scheduler = new Tickwork.Scheduler({ timeScale: 0 });
      scheduler.pauseAll();
    });
    await page.evaluate(() => void scheduler.delay('late', 2000, note));
    await eventually(inspector.rows).toEqual(['scheduler paused ×0 1 task', 'late paused 2.0 s']);
    await page.evaluate(() => scheduler.dispose());
    await eventually(inspector.rows).toEqual(['scheduler disposed ×0 0 tasks']);
  });

  it('moves between corners, and folds to its title', async () => {
    const { inspector } = await openInspector(threeDelays, {
      viewport: { width: 1000, height: 800 },
    });
    const box = () => inspector.panel.boundingBox();
    expect((await box()).x).toBe(592);
    await inspector.click('Move to the next corner');
    await inspector.click('Move to the next corner');
    expect(await box()).toMatchObject({ x: 8, y: 8 });
    await inspector.click('Fold');
    expect((await box()).height).toBeLessThan(40);
    await inspector.click('Unfold');
    expect(await inspector.read('a')).toBe('a delay 1.0 s');
  });
});
