// Reads a sample from its packs, and answers questions about its fits and labels.

import { unpack } from './packs.js';

/** In place of a series' index, this stands for all the series of a sample. */
export const ALL_SERIES = -1;

/** @typedef {() => Float64Array} NextArray */

/**
 * Reads a sample's three packs, in the order in which ResultsPack.cs and DrawnSample.cs write them.
 * @param {DrawnEntry} entry
 * @param {string} name
 * @param {string[]} chromosomes A name for each of its series.
 * @returns {Promise<Sample>}
 */
export async function loadSample(entry, name, chromosomes) {
  const [results, positions, values] = await Promise.all(entry.packs.map(unpack));
  const decimals = results();
  const sigma = results();
  const fitRanges = consecutiveRanges(results());
  const labelRanges = consecutiveRanges(results());
  const labels = readLabels(results);
  const fits = readFits(results);
  const segments = {
    ...readSegments(results, entry.columns),
    ...readParameters(results, entry.fitted?.parameters.length ?? 0),
    intervals: entry.fitted?.legend.interval ? readIntervals(results) : undefined,
  };
  const columns = readColumns(entry, positions, values);
  const covariates = Array.from({ length: entry.fitted?.covariates ?? 0 }, values);
  const rowRanges = consecutiveRanges(Float64Array.from(columns[0], points => points.y.length));

  const series = chromosomes.map((chromosome, s) => {
    const ownFits = fits.slice(...fitRanges[s]);
    return {
      name: chromosome,
      ...extentOf(ownFits.find(hasSegments) ?? ownFits[0], segments),
      fits: ownFits,
      labels: labels.slice(...labelRanges[s]),
      columnPoints: columns.map(column => column[s]),
      covariates: covariates.map(covariate => covariate.subarray(...rowRanges[s])),
    };
  });
  return { ...entry, name, series, decimals, sigma, segments };
}

/** @param {NextArray} next @returns {LabelledRegion[]} */
function readLabels(next) {
  const [from, to, least, most] = Array.from({ length: 4 }, next);
  return Array.from(from, (_, i) => ({ from: from[i], to: to[i], least: least[i], most: most[i] }));
}

/** @param {NextArray} next @returns {SliderFit[]} */
function readFits(next) {
  const [stop, method, to, penalty, cost, changes, keepsSegments] = Array.from({ length: 7 }, next);
  let segmentsBefore = 0;
  return Array.from(stop, (_, i) => {
    const firstSegment = keepsSegments[i] ? segmentsBefore : -1;
    if (keepsSegments[i]) segmentsBefore += changes[i] + 1;
    return { stop: stop[i], method: method[i], to: to[i], penalty: penalty[i], cost: cost[i], changes: changes[i], firstSegment };
  });
}

/** @param {NextArray} next @param {string[]} columns */
function readSegments(next, columns) {
  const startsAndEnds = next();
  const counts = next();
  const marks = next();
  const gains = next();
  const means = columns.map(() => next());
  const starts = counts.map((_, i) => startsAndEnds[2 * i]);
  const ends = counts.map((_, i) => startsAndEnds[2 * i + 1]);
  return { starts, ends, counts, marks, gains, means };
}

/**
 * Unpacks what ResultsPack.cs marks a segment with.
 * @param {Sample} sample
 * @param {number} segment
 */
export function marksOf({ segments, fitted }, segment) {
  const marks = segments.marks[segment];
  return { followsGap: (marks & 1) > 0, isFocal: (marks & 2) > 0, call: fitted?.legend.calls[(marks >> 2) - 1] };
}

/** @param {NextArray} next @param {number} count */
function readParameters(next, count) {
  return { rows: count > 0 ? next() : new Float64Array(), parameters: Array.from({ length: count }, next) };
}

/** @param {NextArray} next */
function readIntervals(next) {
  const triples = next();
  const [rowsBefore, earliest, latest] = [0, 1, 2].map(place => triples.filter((_, i) => i % 3 === place));
  return { rowsBefore, earliest, latest };
}

/**
 * Gives, for each column, the points of each series. The columns share their positions unless the sample was thinned.
 * @param {DrawnEntry} entry
 * @param {NextArray} nextPositions
 * @param {NextArray} nextValues
 * @returns {ColumnPoints[][]}
 */
function readColumns(entry, nextPositions, nextValues) {
  const readPositions = () => ({ ranges: consecutiveRanges(nextPositions()), x: nextPositions() });
  const shared = entry.kept < entry.values ? undefined : readPositions();
  return entry.columns.map(() => {
    const { ranges, x } = shared ?? readPositions();
    const y = nextValues();
    return ranges.map(([start, end]) => ({ x: x.subarray(start, end), y: y.subarray(start, end) }));
  });
}

/**
 * The first and last positions that a fit covers. A single position gets a margin, so that it has some length on an axis.
 * @param {SliderFit} fit
 * @param {Segments} segments
 */
function extentOf({ firstSegment, changes }, { starts, ends }) {
  const start = starts[firstSegment];
  const end = ends[firstSegment + changes];
  const margin = end > start ? 0 : Math.max(0.5, Math.abs(end) * 1e-9);
  return { from: start - margin, to: end + margin };
}

/**
 * The start and end of each of some parts that follow one another.
 * @param {Float64Array} lengths
 * @returns {[number, number][]}
 */
function consecutiveRanges(lengths) {
  let end = 0;
  return Array.from(lengths, length => {
    end += length;
    return [end - length, end];
  });
}

/** Whether a fit's segments are in the report. A large sweep leaves some out. @param {SliderFit} fit */
export function hasSegments(fit) {
  return fit.firstSegment >= 0;
}

/**
 * The fit that holds at a position of the slider.
 * @param {Series} series
 * @param {SliderPosition} position
 * @param {number} method
 */
export function fitAt(series, { stop, at }, method) {
  return series.fits.find(fit => fit.stop === stop && fit.method === method && at <= fit.to);
}

/**
 * Where a fit's changes lie: half way between the rows on their two sides.
 * @param {Sample} sample
 * @param {SliderFit} fit
 */
export function changesOf({ segments }, fit) {
  if (!hasSegments(fit)) return [];
  const first = fit.firstSegment;
  return Array.from({ length: fit.changes }, (_, i) => (segments.ends[first + i] + segments.starts[first + i + 1]) / 2);
}

/**
 * Judges a label as `tune` does.
 * @param {LabelledRegion} label
 * @param {number[]} changes
 */
export function verdictOf({ from, to, least, most }, changes) {
  const inside = changes.filter(at => at >= from && at <= to).length;
  if (inside > most) return 'false positive';
  return inside < least ? 'false negative' : 'right';
}

/** @param {LabelledRegion} label */
export function meaningOf({ most }) {
  if (most === 0) return 'no change';
  return most === 1 ? 'one change' : 'at least one change';
}
