/**
 * A count and a checksum of results that does not depend on their order. Every result is three numbers, taken as
 * 32-bit integers. The Flink and Bytewax programs do the same arithmetic.
 */
export class Digest {
  results = 0;
  checksum = 0;

  add(key, time, value) {
    let hash = Math.imul(key + 1, 0x2c1b3c6d);
    hash = Math.imul((hash ^ (hash >>> 15)) + (time | 0), 0x297a2d39);
    hash = Math.imul((hash ^ (hash >>> 15)) + (value | 0), 0x2c1b3c6d);
    this.checksum = (this.checksum + (hash ^ (hash >>> 15))) | 0;
    this.results++;
  }
}
