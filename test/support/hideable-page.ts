import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { chromiumPath } from './chromium.mjs';
import { temporaryFolder } from './processes.js';

const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--no-first-run',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Chromium throttles to a minute after five minutes hidden. This makes it one second. */
export const EARLY_THROTTLING = [
  '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/1',
];

/** The DevTools protocol over a pipe: JSON messages, each ended by a zero byte. */
function connect(child, onEvent) {
  const waiting = [];
  let unread = '';
  child.stdio[4].setEncoding('utf8').on('data', (chunk) => {
    const texts = (unread + chunk).split('\0');
    unread = texts.pop();
    for (const message of texts.map((text) => JSON.parse(text))) {
      const { id, result, error } = message;
      if (id === undefined) onEvent(message);
      else if (error) waiting[id].reject(new Error(error.message));
      else waiting[id].resolve(result);
    }
  });
  return (method, params, sessionId) =>
    new Promise((resolve, reject) => {
      const id = waiting.push({ resolve, reject }) - 1;
      child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
}

/**
 * A Chromium, closed when the test ends (or by `cleanUp`), whose tabs are really hidden, throttled, frozen and put in
 * the back/forward cache. Playwright switches all that off, so this speaks DevTools itself.
 */
export function openRealBrowser({ flags = [], cleanUp = onTestFinished } = {}) {
  const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
  const profile = `--user-data-dir=${temporaryFolder(cleanUp)}`;
  const child = spawn(chromiumPath, [...FLAGS, ...flags, profile], { stdio });
  const errorsBySession = new Map();
  const send = connect(child, ({ method, params, sessionId }) => {
    if (method === 'Runtime.exceptionThrown')
      errorsBySession.get(sessionId)?.push(params.exceptionDetails);
  });
  cleanUp(async () => {
    send('Browser.close');
    await once(child, 'exit');
  });

  /** Resolves once the page has loaded. The new tab hides the others. */
  async function openTab(url) {
    const target = await send('Target.createTarget', { url: 'about:blank' });
    const { sessionId } = await send('Target.attachToTarget', { ...target, flatten: true });
    const tab = {
      /** What the page threw and did not catch. */
      errors: [],
      send: (method, params) => send(method, params, sessionId),
      show: () => send('Target.activateTarget', target),
      close: () => send('Target.closeTarget', target),
      freeze: () => tab.send('Page.setWebLifecycleState', { state: 'frozen' }),
      thaw: () => tab.send('Page.setWebLifecycleState', { state: 'active' }),
      /** Runs a function in the page. Its arguments and result cross as JSON. */
      async evaluate(action, ...args) {
        const { result, exceptionDetails } = await tab.send('Runtime.evaluate', {
          expression: `(${action})(...${JSON.stringify(args)})`,
          awaitPromise: true,
          returnByValue: true,
        });
        if (!exceptionDetails) return result.value;
        throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
      },
      async goTo(address) {
        await tab.send('Page.navigate', { url: address });
        await untilLoaded(address);
      },
      async goBack() {
        const { currentIndex, entries } = await tab.send('Page.getNavigationHistory');
        const entry = entries[currentIndex - 1];
        await tab.send('Page.navigateToHistoryEntry', { entryId: entry.id });
        await untilLoaded(entry.url);
      },
    };
    async function untilLoaded(address) {
      const isLoaded = (href) => location.href === href && document.readyState === 'complete';
      // Between two documents there is nowhere to evaluate.
      while (!(await tab.evaluate(isLoaded, new URL(address).href).catch(() => false)))
        await sleep(20);
    }
    errorsBySession.set(sessionId, tab.errors);
    await tab.send('Runtime.enable');
    await tab.goTo(url);
    return tab;
  }

  return { send, openTab };
}

/** One tab of `openRealBrowser`, and another to hide it behind. */
export async function openHideablePage(url, options) {
  const browser = openRealBrowser(options);
  const otherTab = await browser.openTab('about:blank');
  return { ...(await browser.openTab(url)), hide: otherTab.show };
}
