import { Ambiguous, Unreadable } from '../../../lib/cells/cell.js';
import { NumberReader } from '../../../lib/cells/number-reader.js';

const reader = (delimiter = ';', onDoubt = () => {}) => new NumberReader(undefined, delimiter, onDoubt);

describe('NumberReader', () => {
  it.each([
    ['12', 12],
    ['-73,996933', -73.996933],
    ['0,125', 0.125],
    ['.5', 0.5],
    ['1e3', 1000],
    ['1,234.5', 1234.5],
    ['1.234,5', 1234.5],
    ['1.234.567', 1234567],
    ['1\u00a0234,5', 1234.5],
    ["1'234", 1234],
    ['-$1.50', -1.5],
    ['1,50 €', 1.5],
    ['−2', -2],
    ['($1.50)', -1.5],
    ['1,50-', -1.5],
    ['１２', 12],
  ])('reads %s as %d', (text, value) => {
    expect(reader().read(text)).toBe(value);
  });

  it.each([
    '',
    '-',
    'NaN',
    'Infinity',
    '0x10',
    '1e999',
    '12abc',
    '1,2,3',
    '1 2',
    '5%',
    '10²',
    '(-1)',
    '9007199254740993',
  ])('refuses "%s"', (text) => {
    expect(reader().read(text)).toBeInstanceOf(Unreadable);
  });

  it('reads 1,234 as its column has shown, and not before', () => {
    const [commas, points] = [reader(), reader()];
    expect(commas.read('1,234')).toBeInstanceOf(Ambiguous);
    commas.read('2,5');
    points.read('2.5');
    expect([commas.read('1,234'), points.read('1,234')]).toEqual([1.234, 1234]);
  });

  it('takes a point for a decimal mark where commas separate the cells, and speaks up if a decimal comma follows', () => {
    const onDoubt = jest.fn();
    const column = reader(',', onDoubt);
    expect([column.read('1.234'), column.read('2,5')]).toEqual([1.234, 2.5]);
    expect(onDoubt.mock.calls).toEqual([['mixed-decimal-marks', '2,5', expect.any(String)]]);
  });
});
