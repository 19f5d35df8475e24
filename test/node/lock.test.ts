import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/processes.js';

const HOLDER = fileURLToPath(new URL('lock-holder.mjs', import.meta.url));

/** A process that does as it is told, and answers each order with a line. */
function startProcess(folder, proc) {
  const child = spawn(process.execPath, [HOLDER, folder, proc], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    pid: child.pid,
    async order(text) {
      child.stdin.write(`${text}\n`);
      return (await answers.next()).value;
    },
    async kill() {
      child.kill('SIGKILL');
      await once(child, 'close');
    },
  };
}

const lockIn = (folder) => readdirSync(folder).find((name) => name.includes('.lock-'));

describe.each(['with /proc', 'without /proc'])('%s, the lock', (proc) => {
  it('is kept by a worker thread until that is terminated', async () => {
    const main = startProcess(temporaryFolder(), proc);
    expect(await main.order('open in a thread')).toBe('open with 0 jobs');
    expect(await main.order('open')).toMatch('in use by another queue of this process');
    await main.order('terminate the thread');
    expect(await main.order('open')).toBe('open with 1 jobs');
  });

  it('is kept by a living process, and taken from a dead one whose id another has now', async () => {
    const folder = temporaryFolder();
    const [first, second] = [startProcess(folder, proc), startProcess(folder, proc)];
    await first.order('open');
    expect(await second.order('open')).toMatch(`in use by process ${first.pid}`);
    await first.kill();
    const lock = lockIn(folder);
    renameSync(
      join(folder, lock),
      join(folder, lock.replace(`-${first.pid}-`, `-${process.ppid}-`)),
    );
    expect(await second.order('open')).toBe('open with 1 jobs');
  });

  it('that names no birth is taken from a process that is younger than the lock', async () => {
    const folder = temporaryFolder();
    const lock = join(folder, `saves.journal.lock-${process.pid}-x-0a1b2c3d`);
    writeFileSync(lock, '');
    const other = startProcess(folder, proc);
    expect(await other.order('open')).toMatch(`in use by process ${process.pid}`);
    const beforeThisProcess = new Date(Date.now() - process.uptime() * 1000 - 60_000);
    utimesSync(lock, beforeThisProcess, beforeThisProcess);
    expect(await other.order('open')).toBe('open with 0 jobs');
  });
});

it.runIf(process.platform === 'linux')(
  "is taken from another process's terminated thread",
  async () => {
    const folder = temporaryFolder();
    const [first, second] = [
      startProcess(folder, 'with /proc'),
      startProcess(folder, 'with /proc'),
    ];
    await first.order('open in a thread');
    expect(await second.order('open')).toMatch(`in use by process ${first.pid}`);
    await first.order('terminate the thread');
    expect(await second.order('open')).toBe('open with 1 jobs');
  },
);
