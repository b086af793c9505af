// Chooses the values that a plot's axis holds, by the same rule as PlotRange.cs.

const FEWEST_VALUES = 50;
const MOST_SHARE_LEFT_OUT = 0.05;

/** A spike lies this many times the range of the runs beyond it. */
const SPIKE_DISTANCE = 1.5;

/**
 * The least and the greatest value, without rare spikes. Every run of three rows is held, so a short event stays in view.
 * @param {Float64Array[]} parts
 * @returns {[number, number]} The first is the greater if there is no value.
 */
export function rangeWithoutSpikes(parts) {
  let [low, high, last, lastButOne] = [Infinity, -Infinity, NaN, NaN];
  for (const part of parts) {
    for (const value of part) {
      if (Number.isNaN(value)) continue;
      if (!Number.isNaN(lastButOne)) {
        low = Math.min(low, Math.max(value, last, lastButOne));
        high = Math.max(high, Math.min(value, last, lastButOne));
      }
      lastButOne = last;
      last = value;
    }
  }
  const reach = SPIKE_DISTANCE * (high - low);
  const all = extremesBetween(parts, -Infinity, Infinity);
  const held = extremesBetween(parts, low - reach, high + reach);
  const leavesSpikesOut = all.count >= FEWEST_VALUES && reach > 0 && held.count >= (1 - MOST_SHARE_LEFT_OUT) * all.count;
  return leavesSpikesOut ? [held.least, held.greatest] : [all.least, all.greatest];
}

/** @param {Float64Array[]} parts @param {number} from @param {number} to */
function extremesBetween(parts, from, to) {
  let [least, greatest, count] = [Infinity, -Infinity, 0];
  for (const part of parts) {
    for (const value of part) {
      if (!(value >= from && value <= to)) continue;
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
      count++;
    }
  }
  return { least, greatest, count };
}
