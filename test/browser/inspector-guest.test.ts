// The inspector is a guest in somebody else's page: neither may harm the other.
import { expect, it } from 'vitest';
import {
  describeInChromium,
  describeInEachEngine,
  openPage,
  scriptTagPage,
  servePages,
} from '../support/browser.js';
import { eventually, inspectorOf, nextFrames, openInspector } from './inspector-page.js';

const PAGE = scriptTagPage('tickwork.full.min.js');

function oneDelay() {
  scheduler.delay('Blink', 1000, note);
}

function listenAsAGame() {
  scheduler.delay('Blink', 1000, note);
  window.heard = [];
  const hear = ({ type, key = '' }) => heard.push(`${type} ${key}`.trim());
  for (const type of ['keydown', 'keypress', 'keyup']) {
    document.addEventListener(type, hear, true);
    window.addEventListener(type, hear);
  }
  for (const type of ['pointerdown', 'mousedown', 'click', 'wheel']) addEventListener(type, hear);
}

describeInEachEngine('the inspector', () => {
  it('draws under a Content-Security-Policy that allows no style element or attribute', async () => {
    // Firefox and WebKit get the test's functions through `eval`.
    const policy = "default-src 'self'; script-src 'self' 'unsafe-eval'; style-src 'none'";
    const page = await openPage(await servePages({ '/': PAGE }));
    await page.evaluate((policy) => {
      const meta = document.createElement('meta');
      meta.httpEquiv = 'Content-Security-Policy';
      meta.content = policy;
      document.head.append(meta);
      window.violations = [];
      addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));
      const scheduler = new Tickwork.Scheduler({ driver: Tickwork.manualDriver() });
      scheduler.delay('Blink', 1000, () => {});
      Tickwork.showInspector(scheduler);
      scheduler.advance(500);
    }, policy);
    const look = () => {
      const { shadowRoot } = document.querySelector('tickwork-inspector');
      const widthOf = (part) => shadowRoot.querySelector(part).getBoundingClientRect().width;
      const time = shadowRoot.querySelector('.left').textContent;
      return { time, bar: Math.round(widthOf('.bar')), track: widthOf('.left'), violations };
    };
    await eventually(() => page.evaluate(look)).toEqual({
      time: '0.5 s',
      bar: 38,
      track: 76,
      violations: [],
    });
  });
});

describeInChromium('the inspector as a guest', () => {
  it('works where Trusted Types are required', async () => {
    const policy = "default-src 'self'; style-src 'none'; require-trusted-types-for 'script'";
    const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
    const page = await openPage(await servePages({ '/': PAGE.replace('<title>', `${meta}$&`) }));
    await page.evaluate(() => {
      Tickwork.Scheduler.shared().delay('Blink', 1e6, () => {});
      Tickwork.showInspector();
    });
    const inspector = inspectorOf(page);
    await inspector.click('Pause Blink');
    expect(await inspector.read('Blink')).toContain('paused');
    expect((await inspector.panel.boundingBox()).width).toBe(400);
  });

  it("looks the same whatever the page's styles, and lies above them", async () => {
    const html = `<style>
      *, ::before, [popover] {
        color: red !important; font: italic 40px serif !important; letter-spacing: 9px !important;
        direction: rtl !important; opacity: 0.5 !important; visibility: hidden !important;
        pointer-events: none !important; text-transform: uppercase !important; --gold: red !important;
      }
      :not(:defined), html > :not(body) { display: none !important }
      html { transform: translate(50px, 50px); overflow: hidden }
      div { position: fixed; inset: -50px; z-index: 2147483647; background: red }
      body > div { visibility: visible !important; pointer-events: auto !important }
    </style><div></div>`;
    const looks = async ({ inspector }) => {
      await inspector.click('Pause Blink');
      await eventually(() => inspector.read('Blink')).toBe('Blink paused 1.0 s');
      return inspector.panel.locator('h1, h2, b, [role=gridcell]').evaluateAll((nodes) =>
        nodes.map((node) => {
          const { color, font } = getComputedStyle(node);
          return [color, font, JSON.stringify(node.getBoundingClientRect())];
        }),
      );
    };
    const plain = await looks(await openInspector(oneDelay));
    expect(await looks(await openInspector(oneDelay, { html }))).toEqual(plain);
  });

  it('stays in sight over a canvas that goes fullscreen', async () => {
    const html = '<canvas style="background: green" onclick="this.requestFullscreen()"></canvas>';
    const { page } = await openInspector(oneDelay, { html });
    const lookAtTitle = async () => {
      const clip = await page.locator('tickwork-inspector h1').boundingBox();
      return page.screenshot({ clip: { ...clip, width: 4, height: 1 } });
    };
    const before = await lookAtTitle();
    await page.locator('canvas').click();
    await page.waitForFunction(() => document.fullscreenElement);
    await eventually(lookAtTitle).toEqual(before);
  });

  it('fits a phone, upright and on its side', async () => {
    const { page, inspector } = await openInspector(oneDelay);
    for (const [width, height] of [
      [320, 568],
      [568, 320],
    ]) {
      await page.setViewportSize({ width, height });
      const box = await inspector.panel.boundingBox();
      expect(Math.min(box.x, box.y)).toBeGreaterThanOrEqual(0);
      expect([box.x + box.width, box.y + box.height]).toEqual([width - 8, height - 8]);
    }
  });

  it('keeps its keys, clicks and wheel from the game', async () => {
    const { page, inspector } = await openInspector(listenAsAGame);
    await inspector.row('Blink').getByTitle('Blink', { exact: true }).click();
    await page.mouse.wheel(0, 50);
    await inspector.press('p', 'w', 'ArrowUp', 'Shift+Tab', 'Escape');
    expect(await inspector.panel.count()).toBe(0);

    await page.evaluate(() => void Tickwork.showInspector(scheduler));
    await inspector.panel.getByRole('button', { name: 'Close' }).focus();
    await inspector.press('Enter');
    expect(await inspector.panel.count()).toBe(0);
    expect(await page.evaluate(() => [heard, scheduler.get('Blink').state])).toEqual([
      [],
      'paused',
    ]);
  });

  it('leaves the game its keyboard after a click on a button, and the end of a key it saw go down', async () => {
    const { page, inspector } = await openInspector(listenAsAGame);
    await inspector.click('Pause Blink');
    await page.keyboard.down('ArrowUp');
    await inspector.tree.focus();
    await page.keyboard.up('ArrowUp');
    expect(await page.evaluate(() => [...new Set(heard)])).toEqual([
      'keydown ArrowUp',
      'keyup ArrowUp',
    ]);
  });

  it('takes the focus when the page gives it to its element', async () => {
    const { page, inspector } = await openInspector(oneDelay);
    await page.evaluate(() => document.querySelector('tickwork-inspector').focus());
    await inspector.press('Escape');
    expect(await inspector.panel.count()).toBe(0);
  });

  it('adds no task, scope or state to the scheduler, and never wakes it', async () => {
    const { page } = await openInspector(() => {
      window.alarms = [];
      const driver = { now: () => 0, connect: () => (ms) => alarms.push(ms) };
      window.scheduler = new Tickwork.Scheduler({ driver });
      scheduler.delay('Blink', 1000, note);
      alarms.length = 0;
    });
    await nextFrames(page, 20);
    const facts = () => [scheduler.size, scheduler.scopes(), scheduler.states(), alarms];
    expect(await page.evaluate(facts)).toEqual([1, [], [], []]);
  });

  it.each([
    ['its function', () => closeInspector()],
    ['the removal of its element', () => document.querySelector('tickwork-inspector').remove()],
  ])('leaves nothing behind when closed by %s', async (_, close) => {
    const { page, inspector } = await openInspector(() => {
      scheduler.timer('Regen', 10, note);
      window.before = document.documentElement.outerHTML;
    });
    await page.evaluate(() => {
      scheduler.advance(20);
      window.host = new WeakRef(document.querySelector('tickwork-inspector'));
    });
    await nextFrames(page);
    await page.evaluate(close);
    await nextFrames(page);
    expect(await inspector.panel.count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.outerHTML === before)).toBe(true);
    // A frame request, or a listener on the page or the scheduler, would keep the element alive.
    await page.evaluate(() => delete window.closeInspector);
    await eventually(async () => {
      await page.requestGC();
      return page.evaluate(() => host.deref() === undefined);
    }).toBe(true);
  });

  it('opens once for a scheduler, and again after it was closed', async () => {
    const { page, inspector } = await openInspector(oneDelay);
    expect(await page.evaluate(() => Tickwork.showInspector(scheduler) === closeInspector)).toBe(
      true,
    );
    await inspector.click('Close');
    expect(await inspector.panel.count()).toBe(0);
    await page.evaluate(() => {
      Tickwork.showInspector(scheduler);
      // The old function is no handle on the new overlay.
      closeInspector();
      Tickwork.showInspector(scheduler);
      Tickwork.showInspector(new Tickwork.Scheduler());
    });
    const lefts = await inspector.panel.evaluateAll((all) => all.map((each) => each.offsetLeft));
    expect(lefts).toEqual([872, 8]);
  });

  it('shows the shared scheduler that another bundled copy made', async () => {
    const html = `<script src="/dist/tickwork.min.js"></script>
      <script>Tickwork.Scheduler.shared().scope('Other').delay('Blink', 1e6, () => {})</script>
      <script src="/dist/tickwork.full.min.js"></script><script>Tickwork.showInspector()</script>`;
    const inspector = inspectorOf(await openPage(await servePages({ '/': html })));
    await inspector.click('Cancel Blink');
    await eventually(inspector.rows).toEqual(['scheduler ×1 0 tasks', 'Other ×1 0 tasks']);
  });
});
