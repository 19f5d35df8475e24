import { expect, it } from 'vitest';
import { bundle } from '../support/bundle.mjs';
import { run } from '../support/processes.js';

it('refuses a message past each limit, on both sides, within a 96 MB heap', async () => {
  const output = await run(process.execPath, [
    '--max-old-space-size=96',
    'test/rpc/limits-worker.mjs',
  ]);
  const { refusals, stillAnswers, peakMib } = JSON.parse(output);
  const reasons = [
    'maxBodySize',
    'maxBodySize',
    'maxDepth',
    'maxBatch',
    'maxDepth',
    'maxDepth',
    'maxBatch',
    'maxBatch',
    'too many elements',
  ];
  expect(refusals).toEqual(
    reasons.map((reason) => [expect.stringContaining(reason), expect.stringContaining(reason)]),
  );
  expect(stillAnswers).toBe('tickwork');
  // Buffers live outside the heap, and the compressed body would take 2,048 MiB.
  expect(peakMib).toBeLessThan(700);
});

it('keeps XML code out of a JSON-only bundle, and RPC and jobs out of the core', async () => {
  const xml = /methodCall|CDATA|<value>/;
  const shake = (source) => bundle(source, { minify: false });
  expect(await shake("export { RpcClient, xmlRpc } from 'tickwork/rpc';")).toMatch(xml);
  expect(
    await shake("export { RpcClient, RpcServer, createOutbox } from 'tickwork/rpc';"),
  ).not.toMatch(xml);
  expect(await shake("export * from 'tickwork';")).not.toMatch(/rpc|job/i);
});
