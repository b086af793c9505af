// Paints what was fitted to a column: the segments' lines and bands, and the changes with their intervals.
// ColumnLine.cs chooses the lines.

import { colourOf } from './dom.js';
import { changesOf, marksOf } from './sample.js';

/** @import { Projection } from './panel.js' */

/** With more changes than this in view, their vertical lines would hide the data. */
const MOST_CHANGE_LINES = 60;

/** A segment that runs out of view is cut this many pixels outside the plot. */
const OVERHANG = 9;

/**
 * A straight line in the canvas' pixels, with the half height of its band. That is NaN if there is no band.
 * @typedef {{ left: number, right: number, leftY: number, rightY: number, halfBand: number, segment: number }} Stroke
 */

/** Paints one fit of one series in one panel. */
export class FitPainter {
  /**
   * @param {uPlot} plot
   * @param {Projection} projection It takes the series' own positions.
   * @param {Sample} sample
   * @param {Series} series
   * @param {number} column
   * @param {SliderFit} fit
   */
  constructor(plot, projection, sample, series, column, fit) {
    this.plot = plot;
    this.projection = projection;
    this.sample = sample;
    this.series = series;
    this.column = column;
    this.fit = fit;
    this.line = lineOf(sample, column);
  }

  /** Shades each interval, from the last row that is before its change to the first row that is after it. */
  paintIntervals() {
    const { intervals } = this.sample.segments;
    if (!intervals) return;
    const { ctx: canvas, bbox } = this.plot;
    const { pixelX } = this.projection;
    canvas.fillStyle = colourOf('interval');
    canvas.globalAlpha = 1;
    canvas.beginPath();
    for (let i = this.fit.firstSegment + 1; i <= this.fit.firstSegment + this.fit.changes; i++) {
      const [left, right] = this.cut(pixelX(intervals.rowsBefore[i]), pixelX(intervals.latest[i]));
      const width = Math.max(right - left, uPlot.pxRatio);
      if (right >= left) canvas.rect((left + right - width) / 2, bbox.top, width, bbox.height);
    }
    canvas.fill();
  }

  /** Paints a vertical line at each change. */
  paintChanges() {
    const { ctx: canvas, bbox } = this.plot;
    const inView = changesOf(this.sample, this.fit)
      .map(this.projection.pixelX)
      .filter(x => x > bbox.left && x < bbox.left + bbox.width);
    if (inView.length > MOST_CHANGE_LINES) return;
    canvas.fillStyle = colourOf('vermilion');
    canvas.globalAlpha = 0.4;
    for (const x of inView) canvas.fillRect(Math.round(x), bbox.top, uPlot.pxRatio, bbox.height);
  }

  /** Paints the bands and then the lines. A line is at least as long as it is thick, so a segment of one row can be seen. */
  paintSegments() {
    const canvas = this.plot.ctx;
    canvas.fillStyle = colourOf('vermilion');
    canvas.strokeStyle = colourOf('vermilion');
    if (this.line.coefficients.length > 0) {
      this.paintFittedValues();
      return;
    }

    const strokes = this.strokes();
    if (this.line.sd !== null) this.paintBands(strokes);
    const thickness = 3 * uPlot.pxRatio;
    canvas.globalAlpha = 1;
    canvas.lineWidth = thickness;
    for (const { left, right, leftY, rightY, segment } of strokes) {
      const { call, isFocal } = marksOf(this.sample, segment);
      if (call) canvas.fillStyle = colourOf(`call-${call}`);
      const length = Math.max(right - left, thickness);
      if (leftY === rightY) canvas.fillRect((left + right - length) / 2, Math.round(leftY - thickness / 2), length, thickness);
      else strokeLine(canvas, left, leftY, right, rightY);
      if (isFocal) this.paintDisc((left + right) / 2, leftY);
    }
  }

  /** Marks a focal event. One that is out of range is on the edge. @param {number} x @param {number} y */
  paintDisc(x, y) {
    const { ctx: canvas, bbox } = this.plot;
    const radius = 4 * uPlot.pxRatio;
    canvas.beginPath();
    canvas.arc(x, Math.min(Math.max(y, bbox.top + radius), bbox.top + bbox.height - radius), radius, 0, 2 * Math.PI);
    canvas.fill();
  }

  /** @param {Stroke[]} strokes */
  paintBands(strokes) {
    const canvas = this.plot.ctx;
    canvas.lineWidth = uPlot.pxRatio;
    for (const { left, right, leftY, rightY, halfBand } of strokes) {
      canvas.beginPath();
      canvas.moveTo(left, leftY - halfBand);
      canvas.lineTo(right, rightY - halfBand);
      canvas.lineTo(right, rightY + halfBand);
      canvas.lineTo(left, leftY + halfBand);
      canvas.globalAlpha = 0.16;
      canvas.fill();
      canvas.globalAlpha = 0.8;
      for (const side of [-halfBand, halfBand]) strokeLine(canvas, left, leftY + side, right, rightY + side);
    }
  }

  /**
   * Joins the fitted values of the rows. Of the rows that share a column of pixels, it keeps the first, highest, lowest and
   * last, which looks the same and is much faster.
   */
  paintFittedValues() {
    const { ctx: canvas, bbox } = this.plot;
    const { pixelX, pixelY } = this.projection;
    const { x } = this.series.columnPoints[this.column];
    const fitted = fittedValues(this.sample, this.series, this.column, this.fit);

    /** @type {{ at: number, first: number, last: number, top: number, bottom: number }[]} */
    const bars = [];
    for (let row = 0; row < x.length; row++) {
      if (Number.isNaN(fitted[row])) continue;
      const at = Math.round(pixelX(x[row]));
      const y = pixelY(fitted[row]);

      // Only the nearest row on each side of the view is needed.
      if (at < bbox.left) bars.length = 0;
      if (bars.at(-1)?.at !== at) bars.push({ at, first: y, last: y, top: y, bottom: y });
      const bar = bars[bars.length - 1];
      bar.last = y;
      bar.top = Math.min(bar.top, y);
      bar.bottom = Math.max(bar.bottom, y);
      if (at > bbox.left + bbox.width) break;
    }

    // A dense line is drawn faintly, so that the points show through it.
    const [width, opacity] = bars.length < bbox.width / uPlot.pxRatio / 3 ? [2, 1] : [1.2, 0.7];
    canvas.globalAlpha = opacity;
    canvas.lineWidth = width * uPlot.pxRatio;
    canvas.lineJoin = 'round';
    canvas.beginPath();
    for (const { at, first, top, bottom, last } of bars) {
      for (const y of [first, top, bottom, last]) canvas.lineTo(at, y);
    }
    canvas.stroke();
  }

  /**
   * The straight lines that are in view. A level reaches to its changes. It stops at a gap of --max-gap. A sloped line
   * stops at its rows, since it could leave the plot in a long gap.
   * @returns {Stroke[]}
   */
  strokes() {
    const { sample, series, fit, line } = this;
    const { pixelX, pixelY } = this.projection;
    const { starts, ends, means, parameters } = sample.segments;
    const constants = line.constant === null ? means[this.column] : parameters[line.constant];
    const edges = [series.from, ...changesOf(sample, fit), series.to];
    const strokes = [];
    for (let i = 0; i <= fit.changes; i++) {
      const segment = fit.firstSegment + i;
      const slope = line.slope === null ? 0 : parameters[line.slope][segment];
      const from = slope === 0 && !marksOf(sample, segment).followsGap ? edges[i] : starts[segment];
      const precedesGap = i < fit.changes && marksOf(sample, segment + 1).followsGap;
      const to = slope === 0 && !precedesGap ? edges[i + 1] : ends[segment];
      const [left, right] = this.cut(pixelX(from), pixelX(to));
      if (right < left || Number.isNaN(constants[segment])) continue;
      const positionsPerPixel = (to - from) / (pixelX(to) - pixelX(from)) || 0;
      const yAt = (/** @type {number} */ pixel) =>
        pixelY(constants[segment] + slope * (from + (pixel - pixelX(from)) * positionsPerPixel));
      const reach = line.sd === null ? NaN : (sample.fitted?.sdsOfBand ?? NaN) * parameters[line.sd][segment];
      const halfBand = pixelY(constants[segment]) - pixelY(constants[segment] + reach);
      strokes.push({ left, right, leftY: yAt(left), rightY: yAt(right), halfBand, segment });
      const mirrored = pixelY(1 - constants[segment]);
      if (line.isMirrored) strokes.push({ left, right, leftY: mirrored, rightY: mirrored, halfBand, segment });
    }
    return strokes;
  }

  /**
   * Cuts a range of pixels just outside the plot. Its ends cross if it is out of view.
   * @param {number} left
   * @param {number} right
   */
  cut(left, right) {
    const { bbox } = this.plot;
    return [Math.max(bbox.left - OVERHANG, left), Math.min(bbox.left + bbox.width + OVERHANG, right)];
  }
}

/** What is drawn over a column's points. @param {Sample} sample @param {number} column @returns {ColumnLine} */
export function lineOf(sample, column) {
  return (
    sample.fitted?.lines[column] ?? {
      constant: null,
      slope: null,
      coefficients: [],
      sd: null,
      isProportion: false,
      isMirrored: false,
    }
  );
}

/**
 * What a fit's coefficients predict for each row. It is NaN where a covariate or an earlier value is missing.
 * @param {Sample} sample
 * @param {Series} series
 * @param {number} column
 * @param {SliderFit} fit
 */
function fittedValues(sample, { columnPoints, covariates }, column, fit) {
  const { parameters, rows } = sample.segments;
  const { constant, coefficients } = lineOf(sample, column);
  const { y } = columnPoints[column];
  const fitted = new Float64Array(y.length);
  let end = 0;
  for (let segment = fit.firstSegment; segment <= fit.firstSegment + fit.changes; segment++) {
    const start = end;
    end += rows[segment];
    if (constant !== null) fitted.fill(parameters[constant][segment], start, end);
    for (const [term, coefficient] of coefficients.entries()) {
      const lag = Math.max(0, term - covariates.length + 1);
      const values = lag === 0 ? covariates[term] : y;
      for (let row = start; row < end; row++)
        fitted[row] += row < lag ? NaN : parameters[coefficient][segment] * values[row - lag];
    }
  }
  return fitted;
}

/** @param {CanvasRenderingContext2D} canvas @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 */
function strokeLine(canvas, x1, y1, x2, y2) {
  canvas.beginPath();
  canvas.moveTo(x1, y1);
  canvas.lineTo(x2, y2);
  canvas.stroke();
}
