import { expect, it } from 'vitest';
import { examplesOfKind } from '../docs/examples.mjs';
import { describeInChromium, newProfile, servePages } from '../support/browser.js';

const [FIRST_STEP, ...LATER_STEPS] = examplesOfKind('html step', 'js step').map(({ code }) => code);

/** Opens a page of the manual, on a clock that only the test moves. */
async function open(html) {
  const url = await servePages({ '/': html.replace('node_modules/tickwork/dist/', '/dist/') });
  const page = await (await newProfile()).newPage();
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
  await page.goto(url);
  const text = (id) => page.locator(`#${id}`).textContent();
  return {
    page,
    text,
    pass: (ms) => page.clock.runFor(ms),
    click: (id) => page.evaluate((id) => document.getElementById(id).click(), id),
    button: async (id) => [
      await text('label'),
      await page.locator(`#${id}`).isEnabled(),
      await page.evaluate(() =>
        document
          .getAnimations()
          .map((each) => each.playState)
          .join(),
      ),
    ],
  };
}

function openStep(step) {
  const end = FIRST_STEP.lastIndexOf('</script>');
  return open(`${FIRST_STEP.slice(0, end)}${LATER_STEPS.slice(0, step - 1).join('\n')}</script>`);
}

describeInChromium("the README's button", () => {
  it('counts down, and is ready again', async () => {
    const { click, pass, button } = await open(examplesOfKind('html page')[0].code);
    expect(await button('blink')).toEqual(['Blink', true, '']);
    await click('blink');
    await pass(1200);
    expect((await button('blink')).slice(0, 2)).toEqual(['2', false]);
    await pass(2000);
    expect(await button('blink')).toEqual(['Blink', true, '']);
  });
});

describeInChromium('the tutorial', () => {
  it('has six steps', () => expect(LATER_STEPS).toHaveLength(5));

  it('step 1 mines gold', async () => {
    const { pass, text } = await openStep(1);
    await pass(3100);
    expect(await text('gold')).toBe('3');
  });

  it('step 2 refuses a strike that comes too soon', async () => {
    const { click, pass, text } = await openStep(2);
    for (const wait of [100, 4000, 0]) {
      await click('strike');
      await pass(wait);
    }
    expect(await text('gold')).toBe('24');
  });

  it('step 3 shows the cooldown', async () => {
    const { click, pass, button } = await openStep(3);
    await click('strike');
    await pass(1200);
    expect(await button('strike')).toEqual(['3', false, expect.stringMatching(/running|finished/)]);
    await pass(3000);
    expect(await button('strike')).toEqual(['Strike', true, '']);
  });

  it('step 4 pauses all in the menu, and hastens the player alone', async () => {
    const { click, pass, button, text } = await openStep(4);
    for (const id of ['strike', 'haste']) await click(id);
    await pass(1200);
    await click('menu');
    await pass(5000);
    expect([await text('gold'), await button('strike')]).toEqual(['11', ['2', false, 'paused']]);
    await click('menu');
    await pass(900);
    expect([await text('gold'), await text('label')]).toEqual(['12', 'Strike']);
  });

  it('step 5 shows the loot after the fight', async () => {
    const { click, pass, text } = await openStep(5);
    for (let strike = 0; strike < 2; strike++) {
      await click('strike');
      await pass(4500);
    }
    expect(await text('toast')).toBe('');
    await pass(600);
    expect(await text('toast')).toBe('Looted: a gem, a gem');
  });

  it('step 6 survives a reload, and plays the time away', async () => {
    const { page, click, pass, text } = await openStep(6);
    await click('strike');
    await pass(1200);
    await page.reload();
    expect([await text('gold'), await text('label')]).toEqual(['11', '3']);
    await click('haste');
    const url = page.url();
    await page.goto('about:blank');
    await page.clock.fastForward(3_600_000);
    await page.goto(url);
    const after = [
      await text('gold'),
      await text('label'),
      await page.evaluate('player.timeScale'),
    ];
    expect(after).toEqual(['3611', 'Strike', 1]);
  });
});
