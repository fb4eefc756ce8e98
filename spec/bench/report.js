// The report's figures and tables, as Markdown.

export const whole = (number) => Math.round(number).toLocaleString('en-US');

export const figure = (number) => number.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export const withSpread = (number, spread) => `${figure(number)} ±${Math.round(spread * 100)}%`;

export const millionsPerSecond = ({ rate, spread }) => withSpread(rate / 1e6, spread);

export const milliseconds = ({ seconds, spread }) => withSpread(seconds * 1000, spread);

export const atLeast = (measure, ratio, target) => ({
  measure,
  target: `at least ${target}×`,
  measured: `${figure(ratio)}×`,
  met: ratio >= target,
});

export function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

export function targetTable(targets) {
  const rows = targets.map(({ measure, target, measured, met }) => [
    measure,
    target,
    measured,
    met ? 'met' : '**missed**',
  ]);
  return table(['Measure', 'Target', 'Measured', 'Outcome'], rows);
}
