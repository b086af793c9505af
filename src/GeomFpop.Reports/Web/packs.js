// Reads the compressed arrays of numbers that ArrayPack.cs writes. That class describes their format.

import { textOf } from './dom.js';

const PACKS = textOf('packs').split('\n');
const CODING_FROM_PREVIOUS = 1;
const CODING_DOUBLES = 2;
const DECIMALS_OFFSET = 400;
const CODE_OF_NAN = 0;

/**
 * Opens one of the page's packs.
 * @param {number} index
 * @returns {Promise<() => Float64Array>} Each call of the result gives the pack's next array.
 */
export async function unpack(index) {
  const view = await decompress(PACKS[index]);
  let at = 0;

  // This multiplies, because a shift would cut the number to 32 bits.
  function readWhole() {
    for (let number = 0, weight = 1; ; weight *= 128) {
      const byte = view.getUint8(at++);
      number += (byte & 127) * weight;
      if (byte < 128) return number;
    }
  }

  /** @param {Float64Array} values */
  function readDoubles(values) {
    for (let i = 0; i < values.length; i++) {
      values[i] = view.getFloat64(at, true);
      at += Float64Array.BYTES_PER_ELEMENT;
    }
  }

  /** @param {Float64Array} values @param {number} decimals @param {boolean} isFromPrevious */
  function readDifferences(values, decimals, isFromPrevious) {
    const scale = Number(`1e${Math.abs(decimals)}`);
    let reference = 0;
    let hasReference = false;
    for (let i = 0; i < values.length; i++) {
      const code = readWhole();
      if (code === CODE_OF_NAN) {
        values[i] = NaN;
        continue;
      }
      const scaled = reference + (code % 2 === 1 ? (code - 1) / 2 : -code / 2);
      values[i] = decimals < 0 ? scaled * scale : scaled / scale;
      if (isFromPrevious || !hasReference) reference = scaled;
      hasReference = true;
    }
  }

  return () => {
    const values = new Float64Array(readWhole());
    const coding = readWhole();
    const decimals = readWhole() - DECIMALS_OFFSET;
    if (coding === CODING_DOUBLES) readDoubles(values);
    else readDifferences(values, decimals, coding === CODING_FROM_PREVIOUS);
    return values;
  };
}

/** @param {string} base64 */
async function decompress(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream('deflate'));
  return new DataView(await new Response(stream).arrayBuffer());
}
