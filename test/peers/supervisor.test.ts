import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { httpTransport, RpcClient, xmlRpc } from '../../src/rpc/index.js';
import { temporaryFolder } from '../support/processes.js';
import { listen } from '../support/servers.js';

const isMissing = spawnSync('supervisord', ['--version']).status !== 0;
if (isMissing)
  process.stderr.write('Skipping the peer supervisor. On Debian: apt-get install supervisor\n');

const configuration = (port) => `
[supervisord]
nodaemon = true
logfile = %(here)s/log
pidfile = %(here)s/pid
childlogdir = %(here)s

[inet_http_server]
port = 127.0.0.1:${port}
username = hero
password = secret

[rpcinterface:supervisor]
supervisor.rpcinterface_factory = supervisor.rpcinterface:make_main_rpcinterface

[program:realm]
command = true
autostart = false
`;

/** Gives the options of a client for it. */
async function startSupervisor() {
  // It cannot be told to pick a port.
  const { url, port, close } = await listen(() => {});
  await close();
  const path = join(temporaryFolder(), 'supervisord.conf');
  writeFileSync(path, configuration(port));
  const child = spawn('supervisord', ['--configuration', path], { stdio: 'ignore' });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });

  const options = {
    url: `${url}/RPC2`,
    codec: xmlRpc(),
    auth: { username: 'hero', password: 'secret' },
  };
  await vi.waitFor(() => new RpcClient(options).call('supervisor.getState'), { timeout: 45_000 });
  return options;
}

const LIST = { method: 'supervisor.getAllProcessInfo' };
const ONE_PROGRAM = { value: [{ name: 'realm', statename: 'STOPPED' }] };

describe.skipIf(isMissing)('supervisor', () => {
  it('serves calls, faults, and a flat multicall whose lists of one item stay lists', async () => {
    const warn = vi.spyOn(console, 'warn');
    const client = new RpcClient(await startSupervisor());
    const missing = { method: 'supervisor.getProcessInfo', params: ['missing'] };
    expect(await client.batch([LIST, missing, LIST])).toMatchObject([
      ONE_PROGRAM,
      { reason: { code: 10 } },
      ONE_PROGRAM,
    ]);
    await expect(client.call(missing.method, missing.params)).rejects.toThrow('BAD_NAME');
    expect(warn).not.toHaveBeenCalled();
  });

  it('is known by its answers when a proxy hides its name', async () => {
    const transport = async (request) => ({
      ...(await httpTransport()(request)),
      headers: undefined,
    });
    const client = new RpcClient({ ...(await startSupervisor()), transport });
    await client.batch([{ method: 'supervisor.getState' }]);
    expect(await client.batch([LIST, LIST])).toMatchObject([ONE_PROGRAM, ONE_PROGRAM]);
  });
});
