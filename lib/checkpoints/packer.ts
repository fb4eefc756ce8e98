import { Tag } from 'cbor-x/index-no-eval';
import type { Validation } from 'io-ts';
import { show } from '../errors/show.js';
import { CheckpointError } from './checkpoint-error.js';

/**
 * io-ts codecs for the class instances in a pipeline's state. An instance is saved by the first codec whose `is`
 * accepts it. The names are stored with the state, so keep them.
 */
export type Codecs = Readonly<
  Record<
    string,
    { is(value: unknown): boolean; encode(value: never): unknown; decode(saved: never): Validation<unknown> }
  >
>;

/** The CBOR tag on `[kind, ...parts]`: a value that the library alone would change or flatten. */
export const ESCAPE = 46_564;

export const BINARY_CLASSES = /^((Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array|ArrayBuffer|DataView|Buffer)$/;

const DEEPEST = 500;
/** An object with more fields is a dictionary, and its shape is not worth sharing. */
const MOST_FIELDS = 64;
/** UTF-8 has no lone surrogates, and its decoders drop a leading byte-order mark. */
const FRAGILE_TEXT = /^\uFEFF|\p{Cs}/u;
const FRAGILE_NAME = /^(__proto__|constructor|hasOwnProperty)$|^\uFEFF|\p{Cs}/u;

/** Turns state into what CBOR carries exactly. It copies only the parts that change, and never writes to the state. */
export class Packer {
  constructor(
    private readonly owner: string,
    private readonly codecs: Codecs,
  ) {}

  pack(value: unknown, depth: number): unknown {
    if (typeof value === 'number') return Object.is(value, -0) ? escape('-0') : value;
    if (typeof value === 'string') return FRAGILE_TEXT.test(value) ? escape('string', JSON.stringify(value)) : value;
    if (typeof value === 'function' || typeof value === 'symbol') return this.packByCodec(value, depth + 1);
    if (typeof value !== 'object' || value === null) return value;
    if (depth > DEEPEST) this.refuse(`a cycle, or more than ${DEEPEST} levels of nesting (${show(value)})`);
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype) return this.packArray(value as unknown[], depth + 1);
    if (prototype === Object.prototype) return this.packObject(value as Record<string, unknown>, depth + 1);
    return this.packInstance(value, depth + 1);
  }

  private packArray(array: unknown[], depth: number): unknown[] {
    let result = array;
    for (let index = 0; index < array.length; index++) {
      const item = array[index];
      if (typeof item === 'number' && item !== 0) continue;
      const packed = this.pack(item, depth);
      if (packed === item) continue;
      if (result === array) result = array.slice();
      result[index] = packed;
    }
    return result;
  }

  private packObject(object: Record<string, unknown>, depth: number): unknown {
    const names = Object.keys(object);
    if (names.length > MOST_FIELDS || names.some((name) => FRAGILE_NAME.test(name))) {
      return escape('Object', this.packArray(Object.entries(object), depth));
    }
    let result = object;
    for (const name of names) {
      const field = object[name];
      const packed = this.pack(field, depth);
      if (Object.is(packed, field)) continue;
      if (result === object) result = { ...object };
      result[name] = packed;
    }
    return result;
  }

  private packMap(map: Map<unknown, unknown>, depth: number): Tag {
    return escape('Map', this.packArray([...map.keys()], depth), this.packArray([...map.values()], depth));
  }

  /** Goes by the name of the class, which unlike `instanceof` holds across realms and tells a subclass from its base. */
  private packInstance(value: object, depth: number): unknown {
    const name = classOf(value);
    if (name === undefined) return escape('bare', this.packArray(Object.entries(value), depth));
    if (isBuiltIn(value, name)) {
      if (name === 'Object') return this.packObject({ ...value }, depth);
      if (name === 'Array') return this.packArray([...(value as unknown[])], depth);
      if (name === 'Map') return this.packMap(value as Map<unknown, unknown>, depth);
      if (name === 'Set') return escape(name, this.packArray([...(value as Set<unknown>)], depth));
      if (name === 'Date') return escape(name, (value as Date).getTime());
      if (BINARY_CLASSES.test(name)) return escape(name, bytesOf(value as ArrayBuffer | ArrayBufferView));
    }
    return this.packByCodec(value, depth);
  }

  private packByCodec(value: unknown, depth: number): Tag {
    for (const [name, codec] of Object.entries(this.codecs)) {
      if (!codec.is(value)) continue;
      const encoded = codec.encode(value as never);
      if (encoded !== value) return escape('codec', name, this.pack(encoded, depth));
    }
    if (typeof value !== 'object') this.refuse(`a ${typeof value}`);
    this.refuse(`an instance of ${classOf(value!) || 'a class'} (${show(value)})`);
  }

  private refuse(what: string): never {
    throw new CheckpointError(
      `${this.owner}: its state holds ${what}, which a checkpoint cannot bring back. ` +
        'Keep plain data, or pass an io-ts codec for it in the codecs option.',
    );
  }
}

function escape(kind: string, ...parts: unknown[]): Tag {
  return new Tag([kind, ...parts], ESCAPE);
}

/** `undefined` for an object with no prototype, and `''` for one whose prototype is not that of a class. */
function classOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null) return undefined;
  return Object.hasOwn(prototype, 'constructor') ? prototype.constructor.name : '';
}

function isBuiltIn(value: object, name: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${name === 'Buffer' ? 'Uint8Array' : name}]`;
}

function bytesOf(binary: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(binary)
    ? new Uint8Array(binary.buffer, binary.byteOffset, binary.byteLength)
    : new Uint8Array(binary);
}
