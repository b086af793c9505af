// Puts segments into words, for a plot's read-out and for the table of segments.

import { dropDown } from './dom.js';
import { lineOf } from './fitted.js';
import { formatCount, formatFixed, formatPosition, formatSignificant } from './format.js';
import { hasSegments, marksOf } from './sample.js';
import { firstWhere } from './search.js';
import { makeTable } from './table.js';

/** A read-out names no more of a segment's numbers than this. The table has them all. */
const MOST_IN_READ_OUT = 8;

/**
 * One of the numbers that describe a column in each segment.
 * @typedef {{ title: string, valueAt: (segment: number) => number, format: (value: number) => string }} Measure
 */

/**
 * A column's mean and parameters. The mean of successes is left out, since the points are shares of their trials.
 * @param {Sample} sample
 * @param {number} column
 * @returns {Measure[]}
 */
function measuresOf(sample, column) {
  const { means, parameters } = sample.segments;
  const line = lineOf(sample, column);

  // These are the decimals to which ResultsPack.cs rounds the means.
  const decimals = sample.decimals[column] === 0 ? 3 : sample.decimals[column] + 1;

  /** @type {Measure[]} */
  const measures = line.isProportion
    ? []
    : [{ title: 'mean', valueAt: segment => means[column][segment], format: value => formatFixed(value, decimals) }];

  // A level far from 0 needs as many decimals as the mean.
  const formatLevel = (/** @type {number} */ value) =>
    formatSignificant(value, Math.max(4, Math.ceil(Math.log10(Math.abs(value))) + decimals));
  for (const [i, { column: owner, name, member }] of (sample.fitted?.parameters ?? []).entries()) {
    // A column's correlation with itself is always 1.
    if (owner !== column || (name === 'correlations' && member === sample.columns[column])) continue;
    const unit = i === line.slope ? sample.fitted?.slopeUnit : null;
    const title = member === null ? name : `${name.replace(/s$/, '')} (${member})`;
    measures.push({
      title: unit ? `${title} per ${unit.name}` : title,
      valueAt: segment => parameters[i][segment] * (unit?.milliseconds ?? 1),
      format: i === line.constant ? formatLevel : formatSignificant,
    });
  }
  return measures;
}

/** A segment's call, as in "focal deletion", or nothing. @param {Sample} sample @param {number} segment */
function callOf(sample, segment) {
  const { call, isFocal } = marksOf(sample, segment);
  return call && isFocal ? `focal ${call}` : call;
}

/**
 * The read-out's lines about the segment that holds a position.
 * @param {Sample} sample
 * @param {number} column
 * @param {SliderFit} fit
 * @param {number} at
 */
export function describeSegment(sample, column, fit, at) {
  const { starts, ends, counts, gains, intervals } = sample.segments;
  const count = fit.changes + 1;
  const index = Math.max(0, firstWhere(count, i => starts[fit.firstSegment + i] > at) - 1);
  const segment = fit.firstSegment + index;
  const place = (/** @type {Float64Array} */ positions) => formatPosition(positions[segment] + sample.offset, sample.coordinates);
  const numbers = measuresOf(sample, column).map(({ title, valueAt, format }) => `${title} ${format(valueAt(segment))}`);
  if (numbers.length > MOST_IN_READ_OUT) numbers.splice(MOST_IN_READ_OUT, Infinity, '…');
  const lines = [
    `Segment ${index + 1} of ${formatFixed(count, 0)}: ${numbers.join(', ')}`,
    `${place(starts)} to ${place(ends)}, ${formatCount(counts[segment], 'row')}`,
  ];
  if (callOf(sample, segment)) lines.push(`Call: ${callOf(sample, segment)}`);
  if (!Number.isNaN(gains[segment])) lines.push(`Its change lowers the cost by ${formatFixed(gains[segment], 1)}`);
  if (index > 0 && intervals)
    lines.push(
      `Its start may be from ${place(intervals.earliest)} to ${place(intervals.latest)} (${sample.fitted?.legend.interval})`,
    );
  return lines;
}

/** The table of the segments at the slider's position, with the parameters of one column at a time. */
export class SegmentTable {
  column = 0;

  /**
   * @param {HTMLElement} host
   * @param {Sample} sample
   * @param {Series[]} series
   * @param {() => (SliderFit | undefined)[]} fits Gives the current fit of each series.
   */
  constructor(host, sample, series, fits) {
    this.host = host;
    this.sample = sample;
    this.series = series;
    this.fits = fits;
    this.chooser = dropDown('Column', sample.columns, 0, column => {
      this.column = column;
      this.draw();
      this.chooser.select.focus();
    });
  }

  draw() {
    const { sample, series } = this;
    const measures = this.measures();
    const names = series.length > 1 ? ['Chromosome'] : [];
    const calls = sample.fitted?.legend.calls.length ? ['Call'] : [];

    /** @type {TableCell[][]} */
    const rows = this.fits().flatMap((fit, s) =>
      Array.from({ length: fit && hasSegments(fit) ? fit.changes + 1 : 0 }, (_, i) => [
        ...names.map(() => series[s].name),
        ...measures
          .map(({ valueAt }) => valueAt((fit?.firstSegment ?? 0) + i))
          .map(value => (Number.isNaN(value) ? null : value)),
        ...calls.map(() => callOf(sample, (fit?.firstSegment ?? 0) + i) ?? null),
      ]),
    );

    /** @type {TableColumn[]} */
    const columns = names.map(title => ({ title, style: 'text' }));
    for (const { title } of measures) columns.push({ title: title[0].toUpperCase() + title.slice(1), style: 'number' });
    for (const title of calls) columns.push({ title, style: 'text' });
    const table = makeTable({
      title: sample.zone ? `Segments (${sample.zone})` : 'Segments',
      pageSize: 10,
      tools: sample.columns.length > 1 ? [this.chooser.node] : [],
      columns,
      rows,
      show(row, c) {
        const cell = rows[row][c];
        return typeof cell === 'number' ? measures[c - names.length].format(cell) : undefined;
      },
    });
    this.host.replaceChildren(table.node);
  }

  /** The table's columns of numbers. @returns {Measure[]} */
  measures() {
    const { starts, ends, counts, intervals } = this.sample.segments;

    /** @type {(title: string, positions: Float64Array) => Measure} */
    const place = (title, positions) => ({
      title,
      valueAt: segment => positions[segment],
      format: at => formatPosition(at + this.sample.offset, this.sample.coordinates),
    });
    return [
      place('start', starts),
      ...(intervals ? [place('earliest start', intervals.earliest), place('latest start', intervals.latest)] : []),
      place('end', ends),
      { title: 'rows', valueAt: segment => counts[segment], format: count => formatFixed(count, 0) },
      ...measuresOf(this.sample, this.column),
    ];
  }
}
