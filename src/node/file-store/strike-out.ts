// A full disk has no room for the line that removes a job, but lets bytes be overwritten. So the
// change that added the job is struck out where it stands: `"type":"add"` becomes a pair that means
// nothing, and that every reader of format 1 passes over. It has the same length and the same effect
// on a CRC-32, so the line stays valid, and with it the other jobs on that line.

export const UNSTRUCK = '{"type":"add"';
export const STRUCK_OUT = '{"ayon":"ZP3"';

const JOB = ',"job":{"id":"';

/** Quotes are escaped inside an item, so this is found only where a change starts. */
const ADD = UNSTRUCK + JOB;

/** Where the last change that adds each job starts, by the job's id. */
export function findAdds(journal: Buffer): Map<string, number> {
  const positions = new Map<string, number>();
  for (let at = journal.indexOf(ADD); at >= 0; at = journal.indexOf(ADD, at + ADD.length)) {
    const start = at + ADD.length;
    positions.set(journal.toString('utf8', start, journal.indexOf('"', start)), at);
  }
  return positions;
}

/**
 * A strike that spans two sectors can be torn, which spoils its line for every job on it. This puts
 * such adds back in `journal`, and gives their positions. The checksum then tells if that was all.
 */
export function undoTornStrikes(journal: Buffer): number[] {
  const positions: number[] = [];
  for (let end = journal.indexOf(JOB); end >= 0; end = journal.indexOf(JOB, end + JOB.length)) {
    const at = end - UNSTRUCK.length;
    if (at < 0 || !isTorn(journal.toString('latin1', at, end))) continue;
    journal.write(UNSTRUCK, at);
    positions.push(at);
  }
  return positions;
}

function isTorn(start: string): boolean {
  if (start === UNSTRUCK || start === STRUCK_OUT) return false;
  return [...start].every((byte, index) => byte === UNSTRUCK[index] || byte === STRUCK_OUT[index]);
}
