/** What the operators under a monitor still hold, and how many records they found late, all added up. */
export function stateLeft(monitor) {
  const { operators } = monitor.report();
  const total = (figure) => [figure, operators.reduce((sum, operator) => sum + operator[figure], 0)];
  return Object.fromEntries(['keys', 'windows', 'timers', 'entries', 'late'].map(total));
}
