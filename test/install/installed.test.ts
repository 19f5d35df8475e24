import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT, run, runModule, temporaryFolder } from '../support/processes.js';

const tool = (name) => join(ROOT, 'node_modules', '.bin', name);
const workspace = temporaryFolder(afterAll);
const checkout = join(workspace, 'checkout');
let tarball;

async function install(name, source) {
  const cwd = join(workspace, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  await run('npm', ['install', '--prefer-offline', '--no-audit', source], { cwd });
  return cwd;
}

const RUN_A_DELAY = `
  new Scheduler().delay('a', 1, () => createLibQueue().CreateDelay('b', 0.001, console.log, 'ran'));
`;
const AS_ESM = `
  import { Scheduler } from 'tickwork';
  import { createLibQueue } from 'tickwork/libqueue';
  ${RUN_A_DELAY}
`;
const AS_COMMONJS = `
  const { Scheduler } = require('tickwork');
  const { createLibQueue } = require('tickwork/libqueue');
  ${RUN_A_DELAY}
`;

// Packing runs the build, so it works on a copy: other tests are reading `dist`.
beforeAll(async () => {
  for (const entry of readdirSync(ROOT)) {
    if (['node_modules', '.git', 'bench', 'test'].includes(entry)) continue;
    cpSync(join(ROOT, entry), join(checkout, entry), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'), 'junction');
  await run('npm', ['pack', '--pack-destination', workspace], { cwd: checkout });
  unlinkSync(join(checkout, 'node_modules'));
  tarball = join(
    workspace,
    readdirSync(workspace).find((file) => file.endsWith('.tgz')),
  );
});

describe('the tarball', () => {
  let cwd;
  beforeAll(async () => {
    cwd = await install('from-tarball', tarball);
  });

  it('runs from ESM and from CommonJS', async () => {
    expect(await runModule(AS_ESM, { cwd })).toBe('ran');
    expect(await run(process.execPath, ['--eval', AS_COMMONJS], { cwd })).toBe('ran');
  });

  it.each([
    ['import', 'module', (name) => `await import('${name}')`],
    ['require', 'commonjs', (name) => `require('${name}')`],
  ])('delivers a stored XML-RPC call when loaded by %s', async (_, type, load) => {
    const source = `(async () => {
      const { createOutbox, RpcClient, RpcServer, xmlRpc } = ${load('tickwork/rpc')};
      const { fileStore, nodeHandler } = ${load('tickwork/node')};
      const server = new RpcServer({ codecs: [xmlRpc()] }).add('sum', ([a, b]) => a + b);
      const http = (${load('node:http')}).createServer(nodeHandler(server));
      await new Promise((listening) => http.listen(0, '127.0.0.1', listening));
      const client = new RpcClient({ url: 'http://127.0.0.1:' + http.address().port, codec: xmlRpc() });
      const outbox = createOutbox(client, { name: 'sums', store: fileStore('${type}') });
      console.log(String(await outbox.call('sum', [2, 3]).done));
      await outbox.close();
      http.close();
    })()`;
    const flags = [`--input-type=${type}`, '--eval', source];
    expect(await run(process.execPath, flags, { cwd })).toBe('5');
  });

  // Only `tickwork/node` may need Node's types.
  describe.each([
    ['consumer', []],
    ['node-consumer', ['node']],
  ])('%s', (consumer, types) => {
    it.each([
      ['nodenext', 'nodenext', ['consumer.mts', 'consumer.cts']],
      ['bundler', 'esnext', ['consumer.ts']],
    ])('type-checks under %s, and wrong uses do not', async (moduleResolution, module, files) => {
      for (const file of files)
        copyFileSync(join(ROOT, `test/install/${consumer}.ts.txt`), join(cwd, file));
      const compilerOptions = {
        module,
        moduleResolution,
        target: 'es2022',
        strict: true,
        noEmit: true,
        types,
        typeRoots: [join(ROOT, 'node_modules/@types')],
      };
      writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
      expect(await run(tool('tsc'), [], { cwd })).toBe('');
    });
  });

  it('is clean under publint and arethetypeswrong', async () => {
    expect(await run(tool('publint'), [tarball, '--strict'])).toContain('All good');
    expect(await run(tool('attw'), [tarball])).toContain('No problems found');
  });
});

it('installs from a git URL and runs a delay', { timeout: 180_000 }, async () => {
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: checkout,
    });
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message', 'Snapshot');
  const cwd = await install('from-git', `git+file://${checkout}`);
  expect(await runModule(AS_ESM, { cwd })).toBe('ran');
});
