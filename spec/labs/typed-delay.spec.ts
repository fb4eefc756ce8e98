import { minutesIn } from '../../labs/files/typed-delay.js';

describe('a typed delay', () => {
  it.each([
    ['20', 20],
    ['20mins', 20],
    ['20  MINTUES', 20],
    ['35mnis', 35],
    ['30.min', 30],
    ['30 m', 30],
    ['1 hr', 60],
    ['1.5 HOURS', 90],
    ['1HOUR15MIN', 75],
    ['1 hr and 5 min', 65],
    ['20-30 MIN', 25],
    ['10 to 15', 12.5],
    ['45min -1hr', 52.5],
    ['50-1HR', 55],
    ['1-2 hrs', 90],
  ])('of "%s" is %d minutes', (text, minutes) => {
    expect(minutesIn(text)).toBe(minutes);
  });

  it.each([
    '',
    'TBD',
    '?????',
    '1 HOUR?',
    '7:41 AM',
    '11/10/2016',
    '05-Oct',
    '2759',
    '30-20 min',
    '-5',
    '20-',
    '1-2-3',
    '5 miles',
    '2 months',
    '1/2 hr',
    '90 s',
  ])('of "%s" has no plain meaning', (text) => {
    expect(minutesIn(text)).toBeUndefined();
  });
});
