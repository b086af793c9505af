import { textOf } from './dom.js';

const PACKS = textOf('packs').split('\n');
const FROM_PREVIOUS = 1;
const DOUBLES = 2;

/**
 * Unpacks what Pack.cs wrote.
 * @param {number} index
 * @returns {Promise<() => Float64Array>} Each call gives the next array.
 */
export async function unpack(index) {
  const text = atob(PACKS[index]);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Response(packed).body?.pipeThrough(new DecompressionStream('deflate'));
  const view = new DataView(await new Response(stream).arrayBuffer());
  let at = 0;

  // Shifts would cut a number to 32 bits.
  function whole() {
    for (let number = 0, weight = 1; ; weight *= 128) {
      const byte = view.getUint8(at++);
      number += (byte & 127) * weight;
      if (byte < 128) return number;
    }
  }

  return () => {
    const values = new Float64Array(whole());
    const [coding, decimals] = [whole(), whole() - 400];
    const scale = Number(`1e${Math.abs(decimals)}`);
    for (let i = 0, reference = 0, isFirst = true; i < values.length; i++) {
      if (coding === DOUBLES) {
        values[i] = view.getFloat64(at, true);
        at += 8;
        continue;
      }
      const code = whole();
      const number = code === 0 ? NaN : reference + (code % 2 === 1 ? (code - 1) / 2 : -code / 2);
      values[i] = decimals < 0 ? number * scale : number / scale;
      if (code !== 0 && (isFirst || coding === FROM_PREVIOUS)) [reference, isFirst] = [number, false];
    }
    return values;
  };
}

/**
 * The first index at which a test holds, given that it then holds for all later ones.
 * @param {number} length @param {(index: number) => boolean} holds
 */
export function firstWhere(length, holds) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
