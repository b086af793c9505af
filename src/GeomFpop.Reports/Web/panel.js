import { colourOf, element } from './dom.js';
import { formatCount, formatFixed, numberLabels, formatPosition, formatSignificant } from './format.js';
import { mountPlot, paintInside, themedAxis } from './plot.js';
import { paintPoints } from './points.js';
import { changesOf, hasSegments, meaningOf, verdictOf } from './sample.js';
import { firstWhere } from './search.js';

/** @import { Zoom } from './zoom.js' */
/** @import { PositionAxis } from './axis.js' */

/** How far to each side of the pointer, in pixels, the read-out looks for the nearest point. */
const REACH = 6;

/** With more changes than this in view, their vertical lines would hide the data. */
const MOST_CHANGE_LINES = 60;

/** A segment that runs out of view is cut this many pixels outside the plot. */
const OVERHANG = 9;

/**
 * Converts from the data to the canvas' pixels. It is faster than uPlot's own conversion, which matters for many points.
 * @typedef {{ pixelX: (x: number) => number, pixelY: (value: number) => number }} Projection
 */

/** One column of some series: its points, with the current fits' segments and any labels over them. */
export class Panel {
  /**
   * @param {Sample} sample
   * @param {Series[]} series
   * @param {number} column
   * @param {PositionAxis} xAxis
   * @param {Zoom} zoom
   * @param {() => (SliderFit | undefined)[]} fits Gives the current fit of each series.
   */
  constructor(sample, series, column, xAxis, zoom, fits) {
    this.sample = sample;
    this.series = series;
    this.column = column;
    this.xAxis = xAxis;
    this.zoom = zoom;
    this.fits = fits;
    this.name = sample.columns[column] === sample.name ? 'Value' : sample.columns[column];
  }

  /** @param {HTMLElement} host @param {number} height @param {boolean} isLast */
  mount(host, height, isLast) {
    const { sample, column, xAxis, name } = this;
    const noise = Number.isNaN(sample.sigma[column]) ? '' : `noise sd ${formatSignificant(sample.sigma[column], 3)}`;
    const figure = host.appendChild(
      element(
        'figure',
        { class: 'panel' },
        element('figcaption', {}, element('h4', {}, name), element('span', { class: 'quiet' }, noise)),
      ),
    );
    return mountPlot(
      figure,
      {
        height: height + (isLast ? 20 : 0),
        ms: 1,
        tzDate: at => uPlot.tzDate(new Date(at), 'Etc/UTC'),
        scales: { x: this.zoom.scale(xAxis.isDated), y: { range: () => this.valueRange() } },
        series: [{}, { paths: () => null, points: { show: false } }],
        axes: [
          xAxis.options(isLast),
          themedAxis({ size: 72, space: 30, values: (_plot, ticks, _axis, _space, step) => numberLabels(ticks, step) }),
        ],
        hooks: {
          drawClear: [plot => xAxis.paintShades(plot)],
          draw: [plot => paintInside(plot, () => this.paint(plot))],
        },
      },
      [
        [xAxis.from, xAxis.to],
        [0, 0],
      ],
      {
        label: `${name} of ${sample.name}, with its segments`,
        zoom: this.zoom,
        readOut: (plot, left, top) => this.readOut(plot, left, top),
        onKey: (plot, key) => this.step(plot, key),
      },
    );
  }

  /**
   * Each series' points between two x, as indices with the end excluded.
   * @param {number} from
   * @param {number} to
   */
  pointsBetween(from, to) {
    const first = this.xAxis.indexAt(from);
    return this.series.slice(first, this.xAxis.indexAt(to) + 1).map((series, i) => {
      const { x, y } = series.columnPoints[this.column];
      const shift = this.xAxis.shifts[first + i];
      return {
        s: first + i,
        x,
        y,
        shift,
        start: firstWhere(x.length, j => x[j] + shift >= from),
        end: firstWhere(x.length, j => x[j] + shift > to),
      };
    });
  }

  /** @returns {[number, number]} */
  valueRange() {
    let low = Infinity;
    let high = -Infinity;
    for (const { y, start, end } of this.pointsBetween(this.zoom.min, this.zoom.max)) {
      for (let i = start; i < end; i++) {
        if (y[i] < low) low = y[i];
        if (y[i] > high) high = y[i];
      }
    }
    const margin = high > low ? 0.07 * (high - low) : Math.max(1, Math.abs(high) / 10);
    return low > high ? [0, 1] : [low - margin, high + margin];
  }

  /** Paints the panel's layers, from the back to the front. @param {uPlot} plot */
  paint(plot) {
    const { zoom } = this;
    const { left, top, width, height } = plot.bbox;
    const { min: low = 0, max: high = 1 } = plot.scales.y;

    /** @type {Projection} */
    const projection = {
      pixelX: x => left + (width * (x - zoom.min)) / (zoom.max - zoom.min),
      pixelY: value => top + (height * (high - value)) / (high - low),
    };
    const fits = this.fits();
    const visible = this.xAxis.visible(plot);
    for (const s of visible) this.paintLabels(plot, s, fits[s]);
    this.paintData(plot, projection);
    for (const s of visible) {
      const fit = fits[s];
      if (!fit || !hasSegments(fit)) continue;
      const { from, to } = this.series[s];
      const edges = [from, ...changesOf(this.sample, fit), to].map(at => at + this.xAxis.shifts[s]);
      if (visible.length === 1) this.paintChanges(plot, projection, edges.slice(1, -1));
      this.paintSegments(plot, projection, fit, edges);
    }
  }

  /** @param {uPlot} plot @param {Projection} projection */
  paintData(plot, { pixelX, pixelY }) {
    const parts = this.pointsBetween(this.zoom.min, this.zoom.max);
    const count = parts.reduce((sum, { start, end }) => sum + end - start, 0);
    paintPoints(plot, count, put => {
      for (const { x, y, shift, start, end } of parts) {
        for (let i = start; i < end; i++) put(pixelX(x[i] + shift), pixelY(y[i]));
      }
    });
  }

  /**
   * Paints a vertical line at each change.
   * @param {uPlot} plot
   * @param {Projection} projection
   * @param {number[]} changes
   */
  paintChanges({ ctx: canvas, bbox }, { pixelX }, changes) {
    const inView = changes.filter(x => x > this.zoom.min && x < this.zoom.max);
    if (inView.length > MOST_CHANGE_LINES) return;
    canvas.fillStyle = colourOf('vermilion');
    canvas.globalAlpha = 0.4;
    for (const x of inView) canvas.fillRect(Math.round(pixelX(x)), bbox.top, uPlot.pxRatio, bbox.height);
  }

  /**
   * Paints a bar at each segment's mean. It is at least as long as it is thick, so that a segment of one row can be seen.
   * @param {uPlot} plot
   * @param {Projection} projection
   * @param {SliderFit} fit
   * @param {number[]} edges The x of the series' start, of each change, and of its end.
   */
  paintSegments({ ctx: canvas, bbox }, { pixelX, pixelY }, fit, edges) {
    const means = this.sample.segments.means[this.column];
    const thickness = 3 * uPlot.pxRatio;
    canvas.fillStyle = colourOf('vermilion');
    canvas.globalAlpha = 1;
    for (let i = 0; i <= fit.changes; i++) {
      const from = Math.max(bbox.left - OVERHANG, pixelX(edges[i]));
      const to = Math.min(bbox.left + bbox.width + OVERHANG, pixelX(edges[i + 1]));
      const length = Math.max(to - from, thickness);
      const y = Math.round(pixelY(means[fit.firstSegment + i]) - thickness / 2);
      if (to >= from) canvas.fillRect((from + to - length) / 2, y, length, thickness);
    }
  }

  /**
   * Tints the region of each label. A label that the fit gets wrong is framed, and marked with a cross.
   * @param {uPlot} plot
   * @param {number} s
   * @param {SliderFit | undefined} fit
   */
  paintLabels(plot, s, fit) {
    const canvas = plot.ctx;
    const { left, top, height } = plot.bbox;
    const changes = fit && this.series[s].labels.length > 0 ? changesOf(this.sample, fit) : [];
    for (const label of this.series[s].labels) {
      const [from, to] = [Math.max(label.from, this.series[s].from), Math.min(label.to, this.series[s].to)].map(at =>
        plot.valToPos(at + this.xAxis.shifts[s], 'x', true),
      );
      canvas.fillStyle = colourOf(label.most === 0 ? 'unchanged' : 'changed');
      canvas.fillRect(from, top, to - from, height);
      const verdict = fit && hasSegments(fit) ? verdictOf(label, changes) : 'right';
      const isWrong = verdict !== 'right';
      const colour = colourOf(isWrong ? 'text' : 'muted');
      canvas.fillStyle = colour;
      canvas.strokeStyle = colour;
      canvas.lineWidth = uPlot.pxRatio;
      if (isWrong) canvas.strokeRect(from, top + 1, to - from, height - 2);
      Object.assign(canvas, { font: `${11 * uPlot.pxRatio}px system-ui, sans-serif`, textAlign: 'left', textBaseline: 'top' });
      const start = Math.max(from, left) + 3 * uPlot.pxRatio;
      const [long, short] = isWrong ? [`× ${verdict}`, '×'] : [meaningOf(label), ''];
      canvas.fillText(start + canvas.measureText(long).width < to ? long : short, start, top + 4 * uPlot.pxRatio);
    }
  }

  /**
   * The point nearest to a place in CSS pixels, among those near it in x and the next on each side.
   * @param {uPlot} plot
   * @param {number} left
   * @param {number} top
   */
  nearest(plot, left, top) {
    let best;
    let least = Infinity;
    const parts = this.pointsBetween(plot.posToVal(left - REACH, 'x'), plot.posToVal(left + REACH, 'x'));
    for (const { s, x, y, shift, start, end } of parts) {
      for (let i = Math.max(0, start - 1); i < Math.min(x.length, end + 1); i++) {
        const distance = Math.hypot(plot.valToPos(x[i] + shift, 'x') - left, plot.valToPos(y[i], 'y') - top);
        if (distance < least) {
          best = { s, i };
          least = distance;
        }
      }
    }
    return best;
  }

  /** @param {uPlot} plot @param {number} left @param {number} top */
  readOut(plot, left, top) {
    const point = this.nearest(plot, left, top);
    if (!point) return [];
    const { columnPoints, labels } = this.series[point.s];
    const { x, y } = columnPoints[this.column];
    const at = x[point.i];
    const value = formatFixed(y[point.i], this.sample.decimals[this.column]);
    const lines = [this.xAxis.place(point.s, at), `${this.name}: ${value}`];
    const fit = this.fits()[point.s];
    if (!fit || !hasSegments(fit)) return lines;
    const verdicts = labels
      .filter(label => at >= label.from && at <= label.to)
      .map(label => `Labelled ${meaningOf(label)}: ${verdictOf(label, changesOf(this.sample, fit))}`);
    return [...lines, ...this.describeSegment(fit, at), ...verdicts];
  }

  /**
   * The read-out's lines about the segment that holds a position.
   * @param {SliderFit} fit
   * @param {number} at
   */
  describeSegment(fit, at) {
    const { segments, coordinates } = this.sample;
    const count = fit.changes + 1;
    const index = Math.max(0, firstWhere(count, i => segments.starts[fit.firstSegment + i] > at) - 1);
    const segment = fit.firstSegment + index;

    // These are the decimals to which ResultsPack.cs rounds the means.
    const decimals = this.sample.decimals[this.column];
    const mean = formatFixed(segments.means[this.column][segment], decimals === 0 ? 3 : decimals + 1);
    const from = formatPosition(segments.starts[segment], coordinates);
    const to = formatPosition(segments.ends[segment], coordinates);
    const lines = [
      `Segment ${index + 1} of ${formatFixed(count, 0)}: mean ${mean}`,
      `${from} to ${to}, ${formatCount(segments.counts[segment], 'row')}`,
    ];
    if (index > 0) lines.push(`Its change lowers the cost by ${formatFixed(segments.gains[segment], 1)}`);
    return lines;
  }

  /**
   * The arrows move the read-out to the next point that is at least two pixels on.
   * @param {uPlot} plot
   * @param {string} key
   */
  step(plot, key) {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return false;
    const { left = -1 } = plot.cursor;
    const isBack = key === 'ArrowLeft' && left >= 0;
    const parts = isBack
      ? this.pointsBetween(this.zoom.min, plot.posToVal(left - 2, 'x')).toReversed()
      : this.pointsBetween(left < 0 ? this.zoom.min : plot.posToVal(left + 2, 'x'), this.zoom.max);
    for (const { x, y, shift, start, end } of parts) {
      const rest = y.subarray(start, end);
      const i = start + (isBack ? rest.findLastIndex(Number.isFinite) : rest.findIndex(Number.isFinite));
      if (i < start) continue;
      plot.setCursor({ left: plot.valToPos(x[i] + shift, 'x'), top: plot.valToPos(y[i], 'y') });
      break;
    }
    return true;
  }
}
