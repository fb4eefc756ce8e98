import type { Right } from 'fp-ts/lib/Either.js';
import type { Decoder, Validation } from 'io-ts';
import { filter, map, type OperatorFunction } from 'rxjs';
import { describeErrors } from '../../lib/errors/decoding.js';
import { checkOptions, invalid } from '../../lib/errors/settings.js';

/** The options of {@link decodeWith}. */
export interface DecodeOptions<I> {
  /** Takes the inputs that do not decode. Without it, the first is an error. */
  readonly onInvalid?: (input: I, reason: string) => void;
}

/**
 * Checks the values of a plain Observable against an io-ts codec, and emits them decoded.
 *
 * ```text
 * source   --1--'x'--3--|
 * decodeWith(t.number, { onInvalid })
 * output   --1-------3--|
 * ```
 *
 * @example
 * import * as t from 'io-ts';
 *
 * of({ tip: 2 }, { tip: 'x' })
 *   .pipe(decodeWith(t.type({ tip: t.number }), { onInvalid: (_input, reason) => console.log(reason) }))
 *   .subscribe((fare) => console.log(fare.tip));
 * // Output:
 * // 2
 * // tip is 'x', not number
 */
export function decodeWith<I, T>(codec: Decoder<I, T>, options: DecodeOptions<I> = {}): OperatorFunction<I, T> {
  if (typeof codec?.decode !== 'function') throw invalid('decodeWith', 'the codec', codec, 'Pass an io-ts codec.');
  checkOptions('decodeWith', options, ['onInvalid']);
  const { onInvalid = refuse } = options;
  const decode = (input: I): Validation<T> => {
    const decoded = codec.decode(input);
    if (decoded._tag === 'Left') onInvalid(input, describeErrors(decoded.left));
    return decoded;
  };
  return (source) =>
    source.pipe(
      map(decode),
      filter((decoded): decoded is Right<T> => decoded._tag === 'Right'),
      map(({ right }) => right),
    );
}

function refuse(_input: unknown, reason: string): never {
  throw new TypeError(`decodeWith: ${reason}. To skip such values, pass onInvalid.`);
}
