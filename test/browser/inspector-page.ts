import { expect } from 'vitest';
import { newProfile, openPage, scriptTagPage, servePages } from '../support/browser.js';

export const eventually = (read) => expect.poll(read, { interval: 30 });

const asLines = (nodes) => nodes.map((node) => node.innerText.replace(/\s+/g, ' ').trim());

/** What a person can read and press in the inspector of a Playwright page. */
export function inspectorOf(page) {
  const panel = page.getByRole('region', { name: 'tickwork inspector' });
  const rows = panel.getByRole('row');
  return {
    panel,
    tree: panel.getByRole('treegrid'),
    rows: () => rows.evaluateAll(asLines),
    row: (name) => rows.filter({ has: page.getByTitle(name, { exact: true }) }),
    /** The text of the row with this name, or '' without one. */
    async read(name) {
      return (await this.row(name).evaluateAll(asLines)).join();
    },
    selected: async () => (await panel.locator('[aria-selected=true]').evaluateAll(asLines)).join(),
    list: (name) => panel.getByRole('list', { name }).getByRole('listitem').evaluateAll(asLines),
    click: (name) => panel.getByRole('button', { name, exact: true }).click(),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

/**
 * A page with the globals `scheduler` (on the manual driver), `ran`, `note` (a callback that adds
 * its task's name to `ran`) and `closeInspector`. `setUp` runs in it before the inspector opens.
 */
export async function openInspector(setUp, { html = '', ...options } = {}) {
  const url = await servePages({ '/': scriptTagPage('tickwork.full.min.js') + html });
  const page = await openPage(url, await newProfile(options));
  await page.evaluate(() => {
    window.scheduler = new Tickwork.Scheduler({ driver: Tickwork.manualDriver() });
    window.ran = [];
    window.note = (_, task) => window.ran.push(task.name);
  });
  await page.evaluate(`void (${setUp})()`);
  await page.evaluate(
    () => void (window.closeInspector = Tickwork.showInspector(window.scheduler)),
  );
  return { page, inspector: inspectorOf(page) };
}

export const nextFrames = (page, count = 3) =>
  page.evaluate(async (count) => {
    while (count-- > 0) await new Promise(requestAnimationFrame);
  }, count);
