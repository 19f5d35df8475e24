import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { xmlRpc } from '../../src/rpc/index.js';
import { runModule, temporaryFolder } from '../support/processes.js';
import { listen } from '../support/servers.js';

it('sends a 300 MB file in under 200 MB of memory', { timeout: 150_000 }, async () => {
  const path = join(temporaryFolder(), 'replay');
  writeFileSync(path, '');
  truncateSync(path, 300e6);
  const { url } = await listen(async (request, response) => {
    let received = 0;
    for await (const chunk of request) received += chunk.length;
    response.end(xmlRpc().encodeResponse([received, Number(request.headers['content-length'])]));
  });

  const output = await runModule(`
    import { openAsBlob } from 'node:fs';
    import { nodeTransport } from 'tickwork/node';
    import { RpcClient, xmlRpc } from 'tickwork/rpc';
    const options = { url: '${url}', codec: xmlRpc(), transport: nodeTransport(), timeout: 140_000 };
    const lengths = await new RpcClient(options).call('save', [await openAsBlob(${JSON.stringify(path)})]);
    console.log(JSON.stringify({ lengths, peak: process.resourceUsage().maxRSS * 1024 }));
  `);
  const { lengths, peak } = JSON.parse(output);
  const length = 400e6 + xmlRpc().encodeCall('save', [new Uint8Array()]).length;
  console.log(`Peak memory: ${Math.round(peak / 1e6)} MB`);
  expect(lengths).toEqual([length, length]);
  expect(peak).toBeLessThan(200e6);
});
