import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Every place on the PATH where a program with one of these names would be. */
export const onPath = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));

/** The path that the environment variable holds if it is set, or else the first usual place. */
export const findProgram = (variable, usualPlaces) =>
  (process.env[variable] ? [process.env[variable]] : usualPlaces).find(existsSync);

/** An environment in which a program keeps all its files in `folder`. */
export const homeIn = (folder) => ({
  ...process.env,
  HOME: folder,
  XDG_CACHE_HOME: join(folder, 'cache'),
  XDG_CONFIG_HOME: join(folder, 'config'),
  XDG_DATA_HOME: join(folder, 'data'),
});

/** The processes of one browser. */
export class Children {
  #started = [];
  #fail;
  /** Rejects when one of them ends, with the last that it wrote. */
  failure = new Promise((_, reject) => (this.#fail = reject));

  constructor() {
    this.failure.catch(() => {});
  }

  start(program, args, env) {
    const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => (output = (output + chunk).slice(-2000)));
    }
    const ended = new Promise((resolve) => {
      child.on('error', resolve).on('exit', (code, signal) => resolve(signal ?? code));
    }).then((reason) => this.#fail(new Error(`${program} ended (${reason}):\n${output}`)));
    this.#started.push({ child, ended });
    return child;
  }

  /** The last first, so that a browser goes before its display. */
  async stop() {
    for (const { child, ended } of this.#started.toReversed()) {
      child.kill();
      await ended;
    }
  }
}
