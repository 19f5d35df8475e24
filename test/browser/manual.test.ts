import { expect, it } from 'vitest';
import { examplesOfKind as ofKind } from '../docs/examples.mjs';
import { describeInChromium, newProfile, servePages } from '../support/browser.js';
import { bundle } from '../support/bundle.mjs';

describeInChromium('examples for a page', () => {
  it.each(ofKind('html', 'js browser'))(
    '$title prints what it says',
    async ({ kind, code, prints }) => {
      const files =
        kind === 'html'
          ? { '/': code.replaceAll('node_modules/tickwork/dist/', '/dist/') }
          : {
              '/': '<body><script type="module" src="/main.js"></script>',
              '/main.js': await bundle(code),
            };
      const url = await servePages(files);
      const page = await (await newProfile()).newPage();
      const printed = [];
      page.on('console', (message) => printed.push(message.text()));
      await page.goto(url);
      expect(prints).not.toEqual([]);
      await expect.poll(() => printed, { timeout: 20_000 }).toEqual(prints);
    },
  );
});
