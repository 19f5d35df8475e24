import { readFileSync } from 'node:fs';

export const releasedScript = (version, build = 'min') =>
  readFileSync(new URL(`../released/tickwork-${version}.${build}.js`, import.meta.url), 'utf8');

/** What the script tag of a release puts in `Tickwork`, as a copy of its own. */
export const releasedCopy = (version) =>
  new Function(`${releasedScript(version)}; return Tickwork;`)();
