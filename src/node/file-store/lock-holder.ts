// Whether whoever left a lock file still holds it. What cannot be found out counts as alive: a lock
// that is wrongly kept gives an error, but one that is wrongly taken damages the journal.
import { execFile } from 'node:child_process';
import { fstat, type BigIntStats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { hasCode, ignoreMissing } from './files.js';

const UNKNOWN_BIRTH = 'x';
/** Marks a birth that is a start time, and not from /proc. */
const STARTED_AT = 't';
/** File times can be as coarse as 2 s, and start times as 1 s. */
const CLOCK_SLACK = 3000;

export interface Holder {
  readonly pid: number;
  /** Tells a process from a later one with the same pid. */
  readonly birth: string;
  /** The descriptor under which it keeps the lock file open. Release 0.1.0 keeps none. */
  readonly fd: number | undefined;
}

async function birthFromProc(pid: number): Promise<string | undefined> {
  try {
    const stat = await readFile(`/proc/${pid}/stat`, 'utf8');
    const boot = await readFile('/proc/sys/kernel/random/boot_id', 'utf8');
    // The command's name comes first, in brackets, and may hold spaces.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const [state, startTime] = [fields[0], fields[19]];
    return state === 'Z' ? 'zombie' : boot.slice(0, 8) + startTime;
  } catch {
    return undefined;
  }
}

/** When the system says that a process started, as from `Date.now()`; `NaN` if it does not say. */
async function askStartTime(pid: number): Promise<number> {
  const script = `(Get-Process -Id ${pid}).StartTime.ToUniversalTime().ToString('r')`;
  const [command, ...args] =
    process.platform === 'win32'
      ? ['powershell.exe', '-NoProfile', '-NonInteractive', '-Command', script]
      : ['ps', '-o', 'lstart=', '-p', String(pid)];
  try {
    const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
    const { stdout } = await promisify(execFile)(command, args, {
      env,
      timeout: 10_000,
      windowsHide: true,
    });
    return Date.parse(`${stdout.replace('GMT', '').trim()} GMT`);
  } catch {
    return NaN;
  }
}

let ownStartTime: Promise<number> | undefined;

export async function ownBirth(): Promise<string> {
  const birth = await birthFromProc(process.pid);
  // PowerShell is too slow to start for every process. The age of the lock file serves there.
  if (birth || process.platform === 'win32') return birth ?? UNKNOWN_BIRTH;
  const startTime = await (ownStartTime ??= askStartTime(process.pid));
  return Number.isNaN(startTime) ? UNKNOWN_BIRTH : STARTED_AT + startTime;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

async function isSameProcess({ pid, birth }: Holder, lockedAt: number): Promise<boolean> {
  const isTime = birth.startsWith(STARTED_AT);
  const birthNow = await birthFromProc(pid);
  if (birthNow === 'zombie') return false;
  if (birthNow && !isTime && birth !== UNKNOWN_BIRTH) return birthNow === birth;
  const startTime = await askStartTime(pid);
  if (Number.isNaN(startTime)) return true;
  return isTime ? birth === STARTED_AT + startTime : startTime < lockedAt + CLOCK_SLACK;
}

/** Node closes a worker thread's files when it is terminated, though its process lives on. */
async function keepsOpen(pid: number, fd: number, lock: BigIntStats): Promise<boolean> {
  const isOwn = pid === process.pid;
  if (!isOwn && !(await birthFromProc(pid))) return true;
  try {
    const file = await (isOwn
      ? promisify(fstat)(fd, { bigint: true })
      : stat(`/proc/${pid}/fd/${fd}`, { bigint: true }));
    return file.ino === lock.ino;
  } catch (error) {
    return !hasCode(error, 'EBADF', 'ENOENT');
  }
}

export async function stillHolds(holder: Holder, path: string): Promise<boolean> {
  const { pid, fd } = holder;
  const lock = await stat(path, { bigint: true }).catch(ignoreMissing);
  if (!lock || !exists(pid)) return false;
  if (fd !== undefined && !(await keepsOpen(pid, fd, lock))) return false;
  return isSameProcess(holder, Number(lock.mtimeMs));
}
