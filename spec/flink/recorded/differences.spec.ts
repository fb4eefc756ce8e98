import { columnFrom, columnOf, scenarioOf } from '../differences/difference.js';
import { DIFFERENCES } from '../differences/differences.js';
import { runOurs } from '../run-ours.js';

describe('our side of each listed difference', () => {
  it.each(DIFFERENCES)('$name', (difference) => {
    const column = columnFrom(difference, runOurs(scenarioOf(difference), difference.ours));
    expect(column).toEqual(columnOf(difference, 'ours'));
    expect(column).not.toEqual(columnOf(difference, 'flink'));
  });
});
