import { Encoder } from 'cbor-x/index-no-eval';
import { invalid } from '../errors/settings.js';
import { show } from '../errors/show.js';
import { Packer, type Codecs } from './packer.js';
import { Unpacker } from './unpacker.js';

export type { Codecs };

/** Objects of one shape share one list of field names, as CBOR records. */
function cbor(): Encoder {
  return new Encoder({ useRecords: true, mapsAsObjects: false });
}

/**
 * Encodes state as CBOR, or throws if `decodeState` could not give it back as it is.
 *
 * @param owner The operator to name in that error.
 */
export function encodeState(owner: string, state: unknown, codecs: Codecs = {}): Uint8Array {
  return cbor().encode(new Packer(owner, codecs).pack(state, 0));
}

export function decodeState(owner: string, bytes: Uint8Array, codecs: Codecs = {}): unknown {
  // The decoder leaves a field on what it is given, so it gets a view of its own.
  return new Unpacker(owner, codecs).unpack(cbor().decode(bytes.subarray()));
}

export function checkCodecs(owner: string, codecs: Codecs = {}): Codecs {
  const advice = 'Pass io-ts codecs by name, as in { Money: moneyCodec }.';
  if (typeof codecs !== 'object' || codecs === null) throw invalid(owner, 'codecs', codecs, advice);
  for (const [name, codec] of Object.entries(codecs)) {
    const complete = (['is', 'encode', 'decode'] as const).every((method) => typeof codec?.[method] === 'function');
    if (!complete) throw invalid(owner, `the codec ${show(name)}`, codec, advice);
  }
  return codecs;
}
