// A full disk has no room for the line that removes a job, but lets bytes be overwritten. So the
// change that added the job is struck out where it stands: `"type":"add"` becomes a pair that means
// nothing, and that every reader of format 1 passes over. It has the same length and the same effect
// on a CRC-32, so the line stays valid, and with it the other jobs on that line.

export const STRUCK_OUT = '{"ayon":"ZP3"';

/** Quotes are escaped inside an item, so this is found only where a change starts. */
const ADD = '{"type":"add","job":{"id":"';

/** Where the last change that adds each job starts, by the job's id. */
export function findAdds(journal: Buffer): Map<string, number> {
  const positions = new Map<string, number>();
  for (let at = journal.indexOf(ADD); at >= 0; at = journal.indexOf(ADD, at + ADD.length)) {
    const start = at + ADD.length;
    positions.set(journal.toString('utf8', start, journal.indexOf('"', start)), at);
  }
  return positions;
}
