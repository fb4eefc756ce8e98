import { describeWithPhoneEvents, LATE_COUNTS, lateIn, phoneScenario } from '../phone-events.js';
import { runOurs } from '../run-ours.js';

describeWithPhoneEvents('events from real phones', () => {
  it.each(LATE_COUNTS)('are late $late times with a bound of $bound ms', ({ bound, late }) => {
    expect(lateIn(runOurs(phoneScenario(bound)))).toBe(late);
  });
});
