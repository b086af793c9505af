import { unpack } from './packs.js';

/**
 * Reads a sample's three packs, in the order in which DrawnSample.cs writes them.
 * @param {DrawnEntry} entry @param {string} name @param {string[]} chromosomes One for each of its series.
 * @returns {Promise<Sample>}
 */
export async function loadSample(entry, name, chromosomes) {
  const [results, positions, values] = await Promise.all(entry.packs.map(unpack));
  const [decimals, sigma, fitCounts, labelCounts] = [results(), results(), results(), results()];
  const [labelFrom, labelTo, least, most] = [results(), results(), results(), results()];
  const [stop, method, to, penalty, cost, changes, isKept] = Array.from({ length: 7 }, results);
  const [bounds, counts, gains] = [results(), results(), results()];
  const means = entry.columns.map(results);

  const labels = Array.from(labelFrom, (from, i) => ({ from, to: labelTo[i], least: least[i], most: most[i] }));
  let segments = 0;
  const fits = Array.from(stop, (_, i) => {
    const first = isKept[i] ? segments : -1;
    segments += isKept[i] * (changes[i] + 1);
    return { stop: stop[i], method: method[i], to: to[i], penalty: penalty[i], cost: cost[i], changes: changes[i], first };
  });

  let [lengths, x] = [positions(), positions()];
  const columns = entry.columns.map((_, c) => {
    if (c > 0 && entry.kept < entry.values) [lengths, x] = [positions(), positions()];
    const y = values();
    return cuts(lengths).map(([start, end]) => ({ x: x.subarray(start, end), y: y.subarray(start, end) }));
  });

  const [fitCuts, labelCuts] = [cuts(fitCounts), cuts(labelCounts)];
  const series = chromosomes.map((chromosome, s) => {
    const own = fits.slice(...fitCuts[s]);
    const whole = own.find(fit => fit.first >= 0) ?? own[0];
    const [start, end] = [bounds[2 * whole.first], bounds[2 * (whole.first + whole.changes) + 1]];
    const margin = end > start ? 0 : Math.max(0.5, Math.abs(end) * 1e-9);
    return {
      name: chromosome,
      from: start - margin,
      to: end + margin,
      fits: own,
      labels: labels.slice(...labelCuts[s]),
      tracks: columns.map(column => column[s]),
    };
  });
  return { ...entry, name, series, decimals, sigma, bounds, counts, gains, means };
}

/**
 * The start and end of each of some parts that follow one another.
 * @param {Float64Array} lengths
 * @returns {[number, number][]}
 */
function cuts(lengths) {
  let end = 0;
  return Array.from(lengths, length => {
    end += length;
    return [end - length, end];
  });
}

/** The fit that holds at a choice. @param {Series} series @param {Choice} choice @param {number} method */
export function fitAt(series, { stop, at }, method) {
  return series.fits.find(fit => fit.stop === stop && fit.method === method && at <= fit.to);
}

/** Where a fit's changes lie: half way between the rows on their two sides. @param {Sample} sample @param {Fit} fit */
export function changesOf({ bounds }, { first, changes }) {
  return first < 0
    ? []
    : Array.from({ length: changes }, (_, i) => (bounds[2 * (first + i) + 1] + bounds[2 * (first + i) + 2]) / 2);
}

/** Judges a label as `tune` does. @param {Label} label @param {number[]} changes */
export function verdictOf({ from, to, least, most }, changes) {
  const inside = changes.filter(at => at >= from && at <= to).length;
  return inside > most ? 'false positive' : inside < least ? 'false negative' : 'right';
}

/** @param {Label} label */
export function meaningOf({ most }) {
  return most === 0 ? 'no change' : most === 1 ? 'one change' : 'at least one change';
}
