import { colourOf, element } from './dom.js';
import { FitPainter, lineOf } from './fitted.js';
import { formatFixed, numberLabels, formatSignificant } from './format.js';
import { mountPlot, paintInside, themedAxis } from './plot.js';
import { paintPoints } from './points.js';
import { rangeWithoutSpikes } from './range.js';
import { changesOf, hasSegments, meaningOf, verdictOf } from './sample.js';
import { firstWhere } from './search.js';
import { describeSegment } from './segments.js';

/** @import { Zoom } from './zoom.js' */
/** @import { PositionAxis } from './axis.js' */

/** How far to each side of the pointer, in pixels, the read-out looks for the nearest point. */
const REACH = 6;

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
    const name = sample.columns[column] === sample.name ? 'Value' : sample.columns[column];
    this.name = lineOf(sample, column).isProportion ? `${name} / trials` : name;
    const isCalled = Boolean(sample.fitted?.legend.calls.length);
    if (isCalled) this.name = column === 0 ? 'Centred log2 ratio' : 'B-allele frequency';

    // Where the lines' colours are calls, the points have none.
    this.pointColour = isCalled ? 'faint-points' : 'points';
  }

  /** @param {HTMLElement} host @param {number} height @param {boolean} isLast */
  mount(host, height, isLast) {
    const { sample, column, xAxis, name } = this;
    const floor = sample.fitted?.sigmaFloor?.[column];
    const [scaleName, scale] = floor ? ['sd floor', floor] : ['noise sd', sample.sigma[column]];
    const noise = Number.isNaN(scale) ? '' : `${scaleName} ${formatSignificant(scale, 3)}`;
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
        tzDate: at => uPlot.tzDate(new Date(at + xAxis.offset), 'Etc/UTC'),

        // Half of a date's label may lie past the last tick.
        padding: [10, xAxis.isDated ? 40 : 24, 0, 0],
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
    const parts = this.pointsBetween(this.zoom.min, this.zoom.max);
    const [low, high] = rangeWithoutSpikes(parts.map(({ y, start, end }) => y.subarray(start, end)));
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
    const painters = visible.flatMap(s => {
      const fit = fits[s];
      const shifted = { ...projection, pixelX: (/** @type {number} */ at) => projection.pixelX(at + this.xAxis.shifts[s]) };
      return fit && hasSegments(fit) ? [new FitPainter(plot, shifted, this.sample, this.series[s], this.column, fit)] : [];
    });
    for (const s of visible) this.paintLabels(plot, s, fits[s]);
    for (const painter of painters) painter.paintIntervals();
    this.paintData(plot, projection);
    for (const painter of painters) {
      if (visible.length === 1) painter.paintChanges();
      painter.paintSegments();
    }
  }

  /** @param {uPlot} plot @param {Projection} projection */
  paintData(plot, { pixelX, pixelY }) {
    const parts = this.pointsBetween(this.zoom.min, this.zoom.max);
    const count = parts.reduce((sum, { start, end }) => sum + end - start, 0);
    paintPoints(plot, count, this.pointColour, put => {
      for (const { x, y, shift, start, end } of parts) {
        for (let i = start; i < end; i++) put(pixelX(x[i] + shift), pixelY(y[i]));
      }
    });

    // A spike that is out of range is an arrowhead on the edge.
    const { ctx: canvas, bbox } = plot;
    const { min: low = 0, max: high = 1 } = plot.scales.y;
    const size = 4 * uPlot.pxRatio;
    canvas.globalAlpha = 1;
    canvas.fillStyle = colourOf(this.pointColour);
    canvas.beginPath();
    for (const { x, y, shift, start, end } of parts) {
      for (let i = start; i < end; i++) {
        if (!(y[i] > high || y[i] < low)) continue;
        const [tip, depth] = y[i] > high ? [bbox.top, 1.5 * size] : [bbox.top + bbox.height, -1.5 * size];
        const middle = pixelX(x[i] + shift);
        canvas.moveTo(middle, tip);
        canvas.lineTo(middle - size, tip + depth);
        canvas.lineTo(middle + size, tip + depth);
      }
    }
    canvas.fill();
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
        const distance = Math.hypot(plot.valToPos(x[i] + shift, 'x') - left, heightInView(plot, y[i]) - top);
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
    return [...lines, ...describeSegment(this.sample, this.column, fit, at), ...verdicts];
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
      plot.setCursor({ left: plot.valToPos(x[i] + shift, 'x'), top: heightInView(plot, y[i]) });
      break;
    }
    return true;
  }
}

/**
 * Where a value is drawn, in CSS pixels from the top. One that is out of range is on the edge.
 * @param {uPlot} plot
 * @param {number} value
 */
function heightInView(plot, value) {
  const { min = 0, max = 1 } = plot.scales.y;
  return plot.valToPos(Math.min(Math.max(value, min), max), 'y');
}
