import { formatReport, sortByTime, withEventTime } from 'rxjs-event-time';
import { itself, monitored } from './monitored.js';

const sorted = (options) => (times$) => times$.pipe(withEventTime(itself, options), sortByTime());

describe('formatReport', () => {
  it('draws a table without its empty columns, then the diagnosis', () => {
    const { harness, monitor } = monitored(sorted({ partitionBy: () => 'north' }), 90_999);
    harness.next(500, 1000);
    expect(formatReport(monitor.report()).split('\n')).toEqual([
      'operator       watermark   lag  next due  entries  in  out  held back by',
      "withEventTime        999  1.5m         -        -   2    2  partition 'north'",
      'sortByTime           999  1.5m      1000        1   2    1  -',
      '',
      'sortByTime waits for the watermark to reach 1000. It is at 999, 1ms short.',
      "The watermark of withEventTime is held back by partition 'north'.",
    ]);
  });

  it('marks an idle operator', () => {
    const { harness, monitor } = monitored(sortByTime());
    harness.idle();
    expect(formatReport(monitor.report())).toMatch(/^sortByTime \(idle\) +none/m);
  });

  it('shows as a number a time that no date can hold', () => {
    const { harness, monitor } = monitored(sortByTime());
    harness.record('a', 1.7e18);
    expect(formatReport(monitor.report())).toContain('1700000000000000000');
  });

  it('lets no id or partition name steer the terminal or break a line', () => {
    const { harness, monitor } = monitored(sorted({ id: '\x1b[2J\n', partitionBy: () => '\u202e\x07\u2028' }));
    harness.next(1);
    const lines = formatReport(monitor.report()).split('\n');
    expect(lines).toHaveLength(6);
    expect(lines.join('')).toMatch(/^[ -~]+$/);
  });

  it('prints the same for a report that has travelled as JSON', () => {
    const { harness, monitor } = monitored(sorted({}));
    harness.next(1, 5);
    expect(formatReport(JSON.parse(JSON.stringify(monitor.report())))).toBe(formatReport(monitor.report()));
  });

  it('refuses a monitor in place of its report', () => {
    expect(() => formatReport(monitored(sortByTime()).monitor)).toThrow(/formatReport: the report is.*report\(\)/);
  });
});
