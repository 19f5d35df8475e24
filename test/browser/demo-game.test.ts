// The demo's panels that run in game time, and the inspector that watches them.
import { expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { openHideablePage } from '../support/hideable-page.js';
import { demoServer, eventually, openDemo, serveDemo } from './demo-page.js';

describeInChromium("the demo's game", () => {
  serveDemo();

  it('stops game time in the pause menu and scales it, while real time goes on', async () => {
    const { page, text, click, pass } = await openDemo();
    const clocks = async () => [await text('#game-time'), await text('#real-time')];
    await click('Count down from 10');
    await pass(1200);
    await page.getByLabel('Pause menu').check();
    await click('Frost');
    await pass(2000);
    expect(await clocks()).toEqual(['9 s', '7 s']);
    expect(await text('#dummy-text')).toBe('100');
    await page.getByLabel('Pause menu').uncheck();
    await page.getByLabel('Speed').fill('2');
    await pass(1000);
    expect([await text('#speed-text'), ...(await clocks())]).toEqual(['2×', '7 s', '6 s']);
  });

  it('stops game time while the page is hidden, and keeps real time', async () => {
    const { evaluate, hide, show, errors } = await openHideablePage(demoServer.url);
    const clocks = () =>
      evaluate(() => ['game-time', 'real-time'].map((id) => parseFloat(Demo.byId(id).textContent)));
    await evaluate(() => Demo.byId('count-down').click());
    await eventually(async () => (await clocks())[0]).toBeGreaterThan(0);

    await hide();
    await eventually(() => evaluate(() => document.hidden)).toBe(true);
    // Frames have stopped, so only the driver's timeouts can end this wait.
    await evaluate(() => new Tickwork.Scheduler().wait(3500));
    await show();

    await eventually(() => clocks().then(([game, real]) => game - real)).toBeGreaterThanOrEqual(3);
    const [game] = await clocks();
    await eventually(async () => (await clocks())[0]).toBeLessThan(game);
    expect(errors).toEqual([]);
  });

  it('fills the cast bar, lands the spell at its end, and sweeps its cooldown', async () => {
    const { page, text, click, pass, scaleOf, whilePaused } = await openDemo();
    await click('Fireball');
    await pass(1250);
    await page.keyboard.press('2');
    expect([await text('#cast-text'), await text('#dummy-text')]).toEqual(['0.3 s', '100']);
    expect((await whilePaused(() => scaleOf('#cast', '::before'))).x).toBeCloseTo(1250 / 1500);
    await pass(800);
    await page.keyboard.press('1');
    expect([await text('#cast-text'), await text('#dummy-text')]).toEqual(['idle', '75']);
    expect((await scaleOf('#cast', '::before')).x).toBe(0);
    expect(await text('.fire b')).toBe('2.0 s');
    expect((await whilePaused(() => scaleOf('.fire .own'))).y).toBeCloseTo(1950 / 4000);
  });

  it('spends charges a global cooldown apart, and gets them back one at a time', async () => {
    const { page, text, pass } = await openDemo();
    const frost = async (ms) => {
      await page.keyboard.press('2');
      await pass(ms);
      return [await text('.frost i'), await text('#dummy-text')];
    };
    expect(await frost(500)).toEqual(['2', '90']);
    expect(await page.locator('.ability[aria-disabled=true]').count()).toBe(3);
    expect(await frost(550)).toEqual(['2', '90']);
    expect(await frost(1000)).toEqual(['1', '80']);
    expect(await frost(1000)).toEqual(['0', '70']);
    expect(await text('.frost b')).toBe('5.0 s');
    expect(await frost(5100)).toEqual(['1', '70']);
  });

  it('doubles the pace of casts and cooldowns for the six seconds of Haste', async () => {
    const { text, click, pass } = await openDemo();
    await click('Haste');
    await pass(550);
    await click('Fireball');
    await pass(830);
    expect([await text('#dummy-text'), await text('.fire b')]).toEqual(['75', '2.4 s']);
    expect(await text('#haste-text')).toBe('4.7 s');
    await pass(5900);
    expect([await text('#haste-text'), await text('.haste b')]).toEqual(['off', '17 s']);
  });

  it('carries cooldowns over a reload, less the time away', async () => {
    const { page, text, click, pass } = await openDemo();
    await click('Frost');
    await pass(1050);
    await click('Haste');
    await page.goto('about:blank');
    await pass(3000);
    await page.goto(demoServer.url);
    await pass(32);
    expect([await text('.frost i'), await text('.haste b')]).toEqual(['2', '27 s']);
  });

  it('says so when the save is damaged, and works on', async () => {
    const { page, text, click, pass } = await openDemo();
    await page.addInitScript(() => localStorage.setItem('tickwork-demo cooldowns', '{"form'));
    await page.reload();
    expect(await text('#action-bar-note')).toContain('The saved timers are damaged');
    await click('Frost');
    await pass(32);
    expect(await text('#dummy-text')).toBe('90');
  });

  it('plays the cutscene, which waits for the toll and for the pause menu', async () => {
    const { page, text, click, pass } = await openDemo();
    const heroAt = async () => (await page.locator('.hero').boundingBox()).x;
    const start = await heroAt();
    await click('Play');
    await pass(600);
    await page.getByLabel('Pause menu').check();
    const halfway = await heroAt();
    expect(halfway).toBeGreaterThan(start + 50);
    await pass(1500);
    expect([await text('#speech'), await heroAt()]).toEqual(['', halfway]);
    await page.getByLabel('Pause menu').uncheck();
    await pass(800);
    expect(await text('#speech')).toBe('Halt! Who goes there?');
    expect(await heroAt()).toBeGreaterThan(halfway + 50);
    await pass(3000);
    expect(await text('#speech')).toBe('Five gold to pass.');
    await click('Pay the toll');
    await pass(100);
    expect(await text('#speech')).toBe('Open the gate!');
    await pass(2300);
    expect([await text('#speech'), await text('#cutscene-note')]).toEqual([
      '',
      'Played to its end.',
    ]);
  });

  it('turns the windmill at the speed of the game', async () => {
    const { page, whilePaused } = await openDemo({ realTime: true });
    const rate = () =>
      page.locator('.sails').evaluate((sails) => sails.getAnimations()[0].playbackRate);
    expect(await rate()).toBe(1);
    await page.getByLabel('Speed').fill('3');
    expect([await rate(), await whilePaused(rate), await rate()]).toEqual([3, 0, 3]);
  });

  it('clears the stage and lets the loot addon go when the cutscene is skipped', async () => {
    const { text, click, pass } = await openDemo();
    await click('Play');
    await click('Loot the chest');
    await pass(1500);
    expect(await text('#scan-text')).toBe('held');
    await click(/^Skip$/);
    await pass(50);
    expect([await text('#speech'), await text('#cutscene-note')]).toEqual(['', 'Skipped.']);
    expect(await text('#scans')).toBe('1');
  });

  it('scans once and toasts once for a chest, and not before combat is over', async () => {
    const { page, text, lines, click, pass } = await openDemo();
    const seen = async () => [
      await text('#drops'),
      await text('#scans'),
      await lines('#toasts li'),
    ];
    const chest = 'You loot herb ×9, gem ×6, coin ×3';
    await click('Loot the chest');
    await pass(1400);
    expect(await seen()).toEqual(['18', '1', [chest]]);
    await page.getByRole('switch', { name: 'In combat' }).check();
    await click('Loot the chest');
    await pass(2000);
    expect(await seen()).toEqual(['36', '1', [chest]]);
    await page.getByRole('switch', { name: 'In combat' }).uncheck();
    await pass(50);
    expect(await seen()).toEqual(['36', '2', [chest, chest]]);
    expect(await page.locator('#bag .scanned').count()).toBe(36);
  });

  it('shows the game in the inspector, whose buttons act on it and whose keys do not', async () => {
    const { page, text, click, pass, inspector } = await openDemo({
      viewport: { width: 1280, height: 1100 },
    });
    await click('Haste');
    await click('Open the inspector');
    await pass(1000);
    expect(await inspector.read('player')).toBe('player ×2 1 task');
    await inspector.click('Cancel haste');
    await inspector.click('Cancel Haste');
    await inspector.tree.focus();
    await inspector.press('2');
    await page.getByLabel('Pause menu').check();
    await pass(200);
    expect([await text('#haste-text'), await text('.haste b')]).toEqual(['off', '']);
    expect(await text('#dummy-text')).toBe('100');
    expect(await inspector.list('Active states')).toEqual(['menu']);
    expect(await inspector.read('player')).toBe('player paused ×0 0 tasks');
    await inspector.click('Close');
    await click('Open the inspector');
    expect(await inspector.panel.count()).toBe(1);
  });
});
