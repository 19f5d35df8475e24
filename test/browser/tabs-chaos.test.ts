import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listen } from '../support/servers.js';
import { describeTabs, eventually, tabOpener } from './tabs-helpers.js';

const LIBRARY = new URL('../../dist/tickwork.full.min.js', import.meta.url);
const SEEDS = process.env.CHAOS_SEEDS?.split(',').map(Number) ?? [1, 2];
const STEPS = 45;

const isRefused = (call) => call % 7 === 0;
const json = (response, status, body) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));

/** How the server treats a request. `answer` runs the calls, and gives their answers. */
const MOODS = {
  well: ({ response, answer }) => json(response, 200, answer()),
  'echoes ids as strings': ({ response, answer }) => json(response, 200, answer(String)),
  'loses the answer': ({ response, answer }) => answer() && response.destroy(),
  hangs() {},
  'is down': ({ response }) => response.writeHead(503).end(),
  'wants a login': ({ response }) => response.writeHead(401).end(),
  'is behind a gateway': ({ response }) =>
    json(response, 500, { error: { code: 500, message: 'restarting' } }),
  'is behind a portal': ({ response }) => response.end('<!doctype html><p>Sign in'),
  redirects: ({ response }) => response.writeHead(302, { location: '/elsewhere' }).end(),
  'refuses batches': (request) =>
    request.isBatch ? request.response.writeHead(422).end() : MOODS.well(request),
};

/** Runs in the page. */
function openOutbox() {
  const { createOutbox, indexedDbStore, RpcClient, RpcFault } = Tickwork;
  Object.assign(window, { errors: [], outcomes: {} });
  window.outbox = createOutbox(new RpcClient({ url: '/rpc' }), {
    name: 'scores',
    store: indexedDbStore('game'),
    batchSize: 4,
    timeout: 1500,
    retry: { delay: 20, maxDelay: 100 },
  });
  window.outbox.on('failed', () => {});
  window.outbox.on('error', ({ error }) => window.errors.push(error.message));
  window.submit = (call) => {
    const job = window.outbox.call('submit', [call]);
    window.outcomes[call] = 'pending';
    const describe = (error) =>
      error instanceof RpcFault
        ? `fault ${error.code} ${JSON.stringify(error.data)}`
        : error.message;
    job.done.then(() => 'done', describe).then((outcome) => (window.outcomes[call] = outcome));
    return job.saved;
  };
}

async function serve() {
  const server = { mood: 'well', done: new Set() };
  function run({ id, params: [call] }, echo) {
    const error = { code: 409, message: 'refused', data: { call } };
    if (!isRefused(call)) server.done.add(call);
    return { jsonrpc: '2.0', id: echo(id), ...(isRefused(call) ? { error } : { result: call }) };
  }
  const { url } = await listen(async (request, response) => {
    if (request.url === '/library.js') return response.end(readFileSync(LIBRARY));
    if (request.url !== '/rpc') {
      const scripts = `<script src="/library.js"></script><script>(${openOutbox})()</script>`;
      return response
        .setHeader('content-type', 'text/html')
        .end(`<!doctype html>${request.url === '/' ? scripts : 'Another page'}`);
    }
    const body = await text(request).catch(() => undefined);
    if (!body) return response.destroy();
    const message = JSON.parse(body);
    const isBatch = Array.isArray(message);
    const answer = (echo = (id) => id) =>
      isBatch ? message.map((call) => run(call, echo)) : run(message, echo);
    MOODS[server.mood]({ response, isBatch, answer });
  });
  return Object.assign(server, { url });
}

const setOffline = async (tab, offline) => {
  await tab.send('Network.enable');
  await tab.send('Network.emulateNetworkConditions', {
    offline,
    latency: 0,
    downloadThroughput: -1,
    uploadThroughput: -1,
  });
};

/** Each takes a tab away, and gives the way to bring it, or another in its place, back. */
const MISHAPS = {
  async closes(tab, { open }) {
    await tab.close();
    return open;
  },
  async freezes(tab) {
    await tab.freeze();
    return () => tab.thaw().then(() => tab);
  },
  async navigates(tab, { url }) {
    await tab.goTo(`${url}/elsewhere`);
    return () => tab.goBack().then(() => tab);
  },
  async 'goes offline'(tab) {
    await setOffline(tab, true);
    return () => setOffline(tab, false).then(() => tab);
  },
};

const STEP = fc.record({
  place: fc.constantFrom(0, 1, 2),
  calls: fc.constantFrom(0, 1, 3, 6),
  mishap: fc.constantFrom(undefined, undefined, ...Object.keys(MISHAPS)),
  mood: fc.constantFrom('well', 'well', 'well', ...Object.keys(MOODS)),
  pause: fc.constantFrom(0, 10, 50, 150),
});

describeTabs(
  'three tabs that close, freeze, navigate and go offline, and a server that fails',
  () => {
    it.each(SEEDS)(
      'end with every saved call done or in failed() (seed %d)',
      async (seed) => {
        const server = await serve();
        const openTab = tabOpener();
        const open = () => openTab(`${server.url}/`);
        const places = [{ tab: await open() }, { tab: await open() }, { tab: await open() }];
        const saved = [];
        async function bringBack(place) {
          if (place.comeBack) place.tab = await place.comeBack();
          place.comeBack = undefined;
        }

        for (const step of fc.sample(STEP, { seed, numRuns: STEPS, unbiased: true })) {
          const place = places[step.place];
          server.mood = step.mood;
          await bringBack(place);
          const calls = Array.from({ length: step.calls }, (_, index) => saved.length + index);
          await place.tab.evaluate((calls) => Promise.all(calls.map(window.submit)), calls);
          saved.push(...calls);
          await sleep(step.pause);
          place.comeBack = await MISHAPS[step.mishap]?.(place.tab, { open, url: server.url });
        }

        server.mood = 'well';
        for (const place of places) await bringBack(place);
        const inEachTab = (read) => Promise.all(places.map(({ tab }) => tab.evaluate(read)));
        const listFailed = () =>
          window.outbox
            .failed()
            .map(({ item }) => item.params[0])
            .sort((a, b) => a - b);
        const state = async () => {
          const failed = await inEachTab(listFailed);
          return {
            sizes: await inEachTab(() => window.outbox.size),
            lost: saved.filter((call) => !server.done.has(call) && !failed[0].includes(call)),
            views: new Set(failed.map(String)).size,
          };
        };
        await eventually(state).toEqual({ sizes: [0, 0, 0], lost: [], views: 1 });

        // Now that the login is good, only the calls that the server itself refuses stay failed.
        await places[0].tab.evaluate(() =>
          window.outbox.retryFailed().then(() => window.outbox.idle()),
        );
        const refused = saved.filter(isRefused);
        await eventually(() => inEachTab(listFailed)).toEqual([refused, refused, refused]);
        expect(saved.length).toBeGreaterThan(STEPS);
        expect(saved.filter((call) => !server.done.has(call))).toEqual(refused);
        expect(await inEachTab(() => window.errors)).toEqual([[], [], []]);
        const outcomes = (await inEachTab(() => Object.entries(window.outcomes))).flat();
        const isUntrue = ([call, outcome]) =>
          outcome === 'pending' || (outcome === 'done' && isRefused(call));
        expect(outcomes.filter(isUntrue)).toEqual([]);
      },
      120_000,
    );

    it('give an RpcFault with its code and data in a tab that is not the working one', async () => {
      const { url } = await serve();
      const openTab = tabOpener();
      await (await openTab(`${url}/`)).evaluate(() => window.outbox.ready);
      const other = await openTab(`${url}/`);
      await other.evaluate(() => window.submit(7));
      await eventually(() => other.evaluate(() => window.outcomes[7])).toBe('fault 409 {"call":7}');
    });
  },
);
