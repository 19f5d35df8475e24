import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import jayson from 'jayson/promise/index.js';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { setUpServer } from '../rpc/helpers.js';
import { describePeer } from '../peers/peers.js';
import { ROOT, run, temporaryFolder } from '../support/processes.js';
import { listen } from '../support/servers.js';

const workspace = temporaryFolder(afterAll);

// Packs a copy without scripts, as a build would replace the `dist` that other tests are reading.
beforeAll(async () => {
  const copy = join(workspace, 'copy');
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = await run('npm', ['pack', '--pack-destination', workspace], { cwd: copy });
  writeFileSync(join(workspace, 'package.json'), '{ "private": true }');
  await run('npm', ['install', '--prefer-offline', '--no-audit', `./${tarball}`], {
    cwd: workspace,
  });
});

const command = (...args) =>
  new Promise((resolve) =>
    execFile(join(workspace, 'node_modules/.bin/tickwork-rpc'), args, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

async function resultOf(...args) {
  const { code, stdout, stderr } = await command(...args);
  expect([code, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

const failure = (code, message) => ({ code, stdout: '', stderr: expect.stringContaining(message) });

it('calls jayson, with arguments that are JSON or else strings', async () => {
  const peer = new jayson.Server({
    'demo.echo': async (params) => params,
    refuse: () => Promise.reject(peer.error(7, 'refused\x1b[2J', { item: 3 })),
  });
  const { url } = await listen(peer.http().listeners('request')[0]);
  const args = ['test', '7', '-1.5', '"7"', '007', '', 'null', '{"a":[true]}', '--', '--xml'];
  expect(await resultOf('-u', url, '-m', 'demo.echo', ...args)).toEqual([
    'test',
    7,
    -1.5,
    '7',
    '007',
    '',
    null,
    { a: [true] },
    '--xml',
  ]);
  expect(await command('-u', url, '-m', 'refuse')).toEqual(
    failure(1, 'Fault 7: refused [2J\n{\n  "item": 3\n}'),
  );
});

describePeer('Python', ({ startServer }) => {
  it('is called, listed and logged in to', async () => {
    const options = ['--xml', '-u', `${await startServer('utf-8')}/private`];
    const login = [...options, '--user', 'hero:pä:ss'];
    expect(await resultOf(...login, '-m', 'echo', '["Мир",7]')).toEqual(['Мир', 7]);
    expect(await resultOf(...login, '--list')).toContain('echo');
    expect(await command(...login, '-m', 'refuse')).toEqual(failure(1, 'Fault 7: Мир <refused>'));
    expect(await command(...options, '--list')).toEqual(failure(1, 'HTTP status 401'));
  });
});

it('sends headers, and prints as strings what JSON lacks', async () => {
  const { url, server, requests } = await setUpServer();
  server.add('odd', ([id]) => [id, Uint8Array.of(0, 255), new Date(0)]);
  const headers = ['--header', 'X-Realm: a:b', '--header', 'X-Kept:yes'];
  expect(await resultOf('--xml', '-u', url, ...headers, '-m', 'odd', '9007199254740993')).toEqual([
    '9007199254740993',
    'AP8=',
    '1970-01-01T00:00:00.000Z',
  ]);
  expect(requests[0]).toMatchObject({ 'x-realm': 'a:b', 'x-kept': 'yes' });
});

it('keeps every digit of a long integer in JSON-RPC, both ways', async () => {
  const values = '-9007199254740993,{"id":12345678901234567891,"a\\"12345678901234567891":[0.5]}';
  let sent;
  const { url } = await listen(async (request, response) => {
    sent = await text(request);
    response.end(`{"jsonrpc":"2.0","result":[${values},"${'\\"'.repeat(9)}"],"id":1}`);
  });
  const { stdout } = await command('-u', url, '-m', 'echo', ...values.split(/,(?={)/));
  expect([sent, stdout.replace(/\s/g, '')]).toEqual([
    expect.stringContaining(`"params":[${values}]`),
    `[${values},"${'\\"'.repeat(9)}"]`,
  ]);
});

it('keeps every digit of a long integer inside an XML-RPC struct', async () => {
  const { url } = await setUpServer();
  const struct = '{"id":9007199254740993,"round":100000000000000000000}';
  expect(await resultOf('--xml', '-u', url, '-m', 'echo', struct)).toEqual({
    id: '9007199254740993',
    round: 1e20,
  });
});

it("takes a fault without a code under status 500 for the server's", async () => {
  const { url } = await listen((_, response) =>
    response.writeHead(500).end('{"id":1,"result":null,"error":"no such hero"}'),
  );
  expect(await command('-u', url, '-m', 'find')).toEqual(failure(1, 'Fault unknown: no such hero'));
});

it('gives up at its timeout', async () => {
  const { url } = await setUpServer();
  expect(await command('-u', url, '-m', 'hang', '--timeout', '100')).toEqual(
    failure(1, 'No answer came within 100 ms'),
  );
});

it('explains itself', async () => {
  expect(await command('--help')).toEqual({
    code: 0,
    stdout: expect.stringContaining('Usage: tickwork-rpc -u URL'),
    stderr: '',
  });
});

it.each([
  ['-m echo', 'Give the URL'],
  ['-u nowhere -m echo', 'url must be a URL'],
  ['-u URL', 'Give either a method'],
  ['-u URL -m echo --list', 'Give either a method'],
  ['-u URL --list echo', '--list takes no arguments'],
  ['-u URL -m echo --json', "Unknown option '--json'"],
  ['-u URL -m echo --header token', "--header must have the form 'NAME: VALUE'"],
  ['-u URL -m echo --user hero', '--user must have the form NAME:PASSWORD'],
  ['-u URL -m echo --timeout -5', '--timeout must be a number of milliseconds above 0, got "-5"'],
  ['-u URL -m echo --xml [12345678901234567891]', 'XML-RPC cannot carry params[0][0]'],
])('takes "%s" for wrong use, and sends nothing', async (line, message) => {
  const { url, requests } = await setUpServer();
  expect([await command(...line.replace('URL', url).split(' ')), requests]).toEqual([
    failure(2, message),
    [],
  ]);
});
