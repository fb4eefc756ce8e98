import { columnFrom, columnOf, scenarioOf } from './differences/difference.js';
import { DIFFERENCES } from './differences/differences.js';
import { runFlink } from './run-flink.js';

describe("Flink's side of each listed difference", () => {
  let traces;
  beforeAll(() => {
    traces = runFlink(DIFFERENCES.map(scenarioOf));
  });

  it.each(DIFFERENCES)('$name', (difference) => {
    expect(columnFrom(difference, traces[DIFFERENCES.indexOf(difference)])).toEqual(columnOf(difference, 'flink'));
  });
});
