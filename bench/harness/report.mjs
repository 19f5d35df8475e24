const round = (value) => Number(value.toPrecision(3)).toLocaleString('en');

export function formatTime(nanoseconds) {
  if (nanoseconds < 1e3) return `${round(nanoseconds)} ns`;
  return nanoseconds < 1e6 ? `${round(nanoseconds / 1e3)} µs` : `${round(nanoseconds / 1e6)} ms`;
}

/** A figure is a time in nanoseconds, unless its name ends in a unit or a count. */
export const formatFigure = (name, value) =>
  /(bytes|count|a second)$/.test(name) ? round(value) : formatTime(value);

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    console.log(
      `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`.trimEnd(),
    );
  }
}

export function printVerdict(times) {
  const { tickwork, ...peers } = times;
  const [best, time] = Object.entries(peers).sort((a, b) => a[1] - b[1])[0];
  const ratio = time / tickwork;
  console.log(`  ${round(ratio)}x the speed of ${best}`);
}
