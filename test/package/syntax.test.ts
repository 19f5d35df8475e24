import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';

/** As docs/browsers.md gives them. */
const OLDEST_BROWSERS = ['chrome85', 'firefox90', 'safari15'];

// All three have had these for longer. esbuild counts from their last bug fix or Unicode update.
const supported = { 'optional-chain': true, 'regexp-unicode-property-escapes': true };

it.each(['tickwork.min.js', 'tickwork.full.min.js'])(
  '%s has no syntax that the oldest browsers lack',
  (file) => {
    const code = readFileSync(new URL(`../../dist/${file}`, import.meta.url), 'utf8');
    const rewrittenFor = (target) => transformSync(code, { target, supported }).code;
    const needsRewriting = (browser) => rewrittenFor(browser) !== rewrittenFor('esnext');
    expect(OLDEST_BROWSERS.filter(needsRewriting)).toEqual([]);
  },
);
