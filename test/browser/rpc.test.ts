import { expect, it } from 'vitest';
import { nodeHandler } from '../../src/node/index.js';
import { RpcServer } from '../../src/rpc/index.js';
import { LOGIN, requireLogin, setUpServer } from '../rpc/helpers.js';
import {
  describeInEachEngine,
  newProfile,
  openPage,
  scriptTagPage,
  servePages,
} from '../support/browser.js';
import { listen } from '../support/servers.js';

const PAGE = scriptTagPage('tickwork.full.min.js');

describeInEachEngine('RPC', () => {
  it('delivers an outbox, batched, once the server is up and combat is over, across a reload', async () => {
    const origin = await servePages({ '/': PAGE });
    const { url, port, close } = await listen(() => {});
    await close();
    const page = await openPage(
      origin,
      await newProfile({ expectedErrors: /ERR_CONNECTION_REFUSED/ }),
    );
    const openOutboxInCombat = () =>
      page.evaluate((url) => {
        Tickwork.Scheduler.shared().enter('combat');
        const options = {
          name: 'scores',
          store: Tickwork.indexedDbStore('game'),
          holdIn: 'combat',
          retry: { delay: 20, maxDelay: 50 },
          budget: 1000,
        };
        window.outbox = Tickwork.createOutbox(new Tickwork.RpcClient({ url }), options);
        window.retries = 0;
        window.outbox.on('retry', () => window.retries++);
        return window.outbox.ready;
      }, url);
    const scores = Array.from({ length: 250 }, (_, score) => score);

    await openOutboxInCombat();
    await page.evaluate(
      (scores) => Promise.all(scores.map((score) => window.outbox.call('submit', [score]).saved)),
      scores,
    );
    await page.reload();
    await openOutboxInCombat();
    await expect
      .poll(() => page.evaluate(() => [window.outbox.size, window.retries]))
      .toEqual([250, 0]);
    await page.evaluate(() => Tickwork.Scheduler.shared().leave('combat'));
    await expect
      .poll(() => page.evaluate(() => window.retries), { timeout: 20_000 })
      .toBeGreaterThan(100);

    const received = [];
    const requests = new Set();
    const server = new RpcServer({ cors: [origin] }).add('submit', ([score], { request }) => {
      received.push(score);
      requests.add(request);
    });
    await listen(nodeHandler(server), port);
    await page.evaluate(() => window.outbox.close());
    expect(received).toEqual(scores);
    expect(requests.size).toBeLessThan(10);
  });

  it('lets an iframe of another origin call its host over a MessagePort', async () => {
    const frameUrl = await servePages({ '/': PAGE });
    const page = await openPage(
      await servePages({ '/': `${PAGE}<iframe src="${frameUrl}"></iframe>` }),
    );
    await page.evaluate((frameUrl) => {
      const server = new Tickwork.RpcServer({ codecs: [Tickwork.jsonRpc(), Tickwork.xmlRpc()] });
      server.add(
        'host.greet',
        ([name], { request }) => `${request.method} ${document.title} ${name}`,
      );
      addEventListener(
        'message',
        ({ origin, ports }) => origin === frameUrl && server.serve(ports[0]),
      );
    }, frameUrl);
    const answers = await page.frames()[1].evaluate(() => {
      const { port1, port2 } = new MessageChannel();
      parent.postMessage('connect', '*', [port2]);
      const call = (codec) =>
        new Tickwork.RpcClient({ codec, transport: Tickwork.portTransport(port1) }).call(
          'host.greet',
          ['Мир'],
        );
      return Promise.all([call(Tickwork.jsonRpc()), call(Tickwork.xmlRpc())]);
    });
    expect(answers).toEqual(['POST test Мир', 'POST test Мир']);
  });

  it('answers a Request through server.fetch, and refuses one past its size limit', async () => {
    const page = await openPage(await servePages({ '/': PAGE }));
    const result = await page.evaluate(async () => {
      const server = new Tickwork.RpcServer({ maxBodySize: 1000 }).add('echo', ([text]) => text);
      const send = (text) =>
        server.fetch(
          new Request('/rpc', {
            method: 'POST',
            headers: { 'content-type': 'application/json' },
            body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'echo', params: [text] }),
          }),
        );
      return [await (await send('Мир')).json(), (await send('x'.repeat(2000))).status];
    });
    expect(result).toEqual([{ jsonrpc: '2.0', id: 1, result: 'Мир' }, 413]);
  });

  it.each(['koi8-r', 'iso-8859-1', 'windows-1252'])(
    'speaks compressed XML-RPC in %s to another origin, with cookies and a login',
    async (encoding) => {
      const origin = await servePages({ '/': PAGE });
      const { url, requests } = await setUpServer({
        cors: [origin],
        compress: true,
        before: requireLogin,
      });
      const page = await openPage(origin);
      const long = 'café Мир €\x80 '.repeat(1000);
      const results = await page.evaluate(
        async ({ url, encoding, long, auth }) => {
          document.cookie = 'realm=north';
          const codec = Tickwork.xmlRpc({ encoding });
          const client = new Tickwork.RpcClient({
            url,
            codec,
            auth,
            compress: true,
            cookies: true,
          });
          return [
            await client.call('echo', [long]),
            codec.decode(codec.encodeResponse(long)).values[0],
          ];
        },
        { url, encoding, long, auth: LOGIN },
      );
      expect(results).toEqual([long, long]);
      expect(requests.at(-1)).toMatchObject({ cookie: 'realm=north', 'content-encoding': 'gzip' });
    },
  );
});
