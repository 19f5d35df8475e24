import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, onTestFinished } from 'vitest';
import { run } from '../support/processes.js';

const perlPeer = (script, modules, packages) => ({
  command: 'perl',
  script,
  probe: [...modules.map((name) => `-M${name}`), '-e1'],
  packages,
});

const PEERS = {
  Python: {
    command: 'python3',
    script: 'python_peer.py',
    probe: ['-c', 'import xmlrpc.server'],
    packages: 'python3',
  },
  'RPC::XML': perlPeer('rpc-xml.pl', ['RPC::XML::Server'], 'librpc-xml-perl'),
  Frontier: perlPeer('frontier.pl', ['Frontier::Daemon'], 'libfrontier-rpc-perl'),
  'XML::RPC::Fast': perlPeer(
    'fast.pl',
    ['XML::RPC::Fast', 'HTTP::Daemon', 'DateTime::Format::ISO8601'],
    'libxml-rpc-fast-perl libhttp-daemon-perl libdatetime-format-iso8601-perl',
  ),
};

/** A suite that needs another implementation. Without it the suite is skipped, aloud. */
export function describePeer(name, defineTests) {
  const { command, script, probe, packages } = PEERS[name];
  const path = fileURLToPath(new URL(script, import.meta.url));
  const isMissing = spawnSync(command, probe).status !== 0;
  if (isMissing)
    process.stderr.write(`Skipping the peer ${name}. On Debian: apt-get install ${packages}\n`);

  async function startServer(...args) {
    const child = spawn(command, [path, 'server', ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    let complaints = '';
    child.stderr.on('data', (chunk) => (complaints += chunk));
    const [port] = await Promise.race([
      once(createInterface(child.stdout), 'line'),
      once(child, 'close'),
    ]);
    if (child.exitCode !== null) throw new Error(`${name} did not start: ${complaints}`);
    return `http://127.0.0.1:${port}`;
  }

  const runClient = async (...args) => JSON.parse(await run(command, [path, 'client', ...args]));
  describe.skipIf(isMissing)(name, () => defineTests({ startServer, runClient }));
}
