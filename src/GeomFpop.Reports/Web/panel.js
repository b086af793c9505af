import { colourOf, element } from './dom.js';
import { counted, fixed, numberLabels, position, significant } from './format.js';
import { firstWhere } from './packs.js';
import { mountPlot, paintInside, themedAxis } from './plot.js';
import { paintPoints } from './points.js';
import { changesOf, meaningOf, verdictOf } from './sample.js';

/** @import { Zoom } from './plot.js' */
/** @import { Strip } from './strip.js' */

/** How far to each side of the pointer, in pixels, the read-out looks for the nearest point. */
const REACH = 6;

/** One column of some series: its points, with the current fits' segments and any labels over them. */
export class Panel {
  /**
   * @param {Sample} sample @param {Series[]} series @param {number} column @param {Strip} strip @param {Zoom} zoom
   * @param {() => (Fit | undefined)[]} fits The current one for each series.
   */
  constructor(sample, series, column, strip, zoom, fits) {
    this.sample = sample;
    this.series = series;
    this.column = column;
    this.strip = strip;
    this.zoom = zoom;
    this.fits = fits;
    this.name = sample.columns[column] === sample.name ? 'Value' : sample.columns[column];
  }

  /** @param {HTMLElement} host @param {number} height @param {boolean} isLast */
  mount(host, height, isLast) {
    const { sample, column, strip } = this;
    const { name } = this;
    const noise = Number.isNaN(sample.sigma[column]) ? '' : `noise sd ${significant(sample.sigma[column], 3)}`;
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
        scales: { x: this.zoom.scale(strip.isDated), y: { range: () => this.valueRange() } },
        series: [{}, { paths: () => null, points: { show: false } }],
        axes: [
          strip.axis(isLast),
          themedAxis({ size: 72, space: 30, values: (_plot, ticks, _axis, _space, step) => numberLabels(ticks, step) }),
        ],
        hooks: {
          drawClear: [plot => strip.paintShades(plot)],
          draw: [plot => paintInside(plot, canvas => this.paint(plot, canvas))],
        },
      },
      [
        [strip.from, strip.to],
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

  /** Each series' points between two x, as indices with the end excluded. @param {number} from @param {number} to */
  pointsBetween(from, to) {
    const first = this.strip.indexAt(from);
    return this.series.slice(first, this.strip.indexAt(to) + 1).map((series, i) => {
      const [{ x, y }, shift] = [series.tracks[this.column], this.strip.shifts[first + i]];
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
    let [low, high] = [Infinity, -Infinity];
    for (const { y, start, end } of this.pointsBetween(this.zoom.min, this.zoom.max)) {
      for (let i = start; i < end; i++) {
        if (y[i] < low) low = y[i];
        if (y[i] > high) high = y[i];
      }
    }
    const margin = high > low ? 0.07 * (high - low) : Math.max(1, Math.abs(high) / 10);
    return low > high ? [0, 1] : [low - margin, high + margin];
  }

  /** @param {uPlot} plot @param {CanvasRenderingContext2D} canvas */
  paint(plot, canvas) {
    const { sample, strip, zoom } = this;
    const { left, top, width, height } = plot.bbox;
    const { min: low = 0, max: high = 1 } = plot.scales.y;
    const across = (/** @type {number} */ x) => left + (width * (x - zoom.min)) / (zoom.max - zoom.min);
    const down = (/** @type {number} */ value) => top + (height * (high - value)) / (high - low);
    const [pixel, fits, visible] = [uPlot.pxRatio, this.fits(), strip.visible(plot)];
    for (const s of visible) this.paintLabels(plot, s, fits[s]);

    const parts = this.pointsBetween(zoom.min, zoom.max);
    paintPoints(
      plot,
      parts.reduce((sum, { start, end }) => sum + end - start, 0),
      put => {
        for (const { x, y, shift, start, end } of parts) {
          for (let i = start; i < end; i++) put(across(x[i] + shift), down(y[i]));
        }
      },
    );

    canvas.fillStyle = colourOf('vermilion');
    for (const s of visible) {
      const [fit, shift] = [fits[s], strip.shifts[s]];
      if (!fit || fit.first < 0) continue;
      const edges = [this.series[s].from, ...changesOf(sample, fit), this.series[s].to].map(at => at + shift);
      const changes = edges.slice(1, -1).filter(x => x > zoom.min && x < zoom.max);
      canvas.globalAlpha = 0.4;
      for (const x of visible.length === 1 && changes.length <= 60 ? changes : [])
        canvas.fillRect(Math.round(across(x)), top, pixel, height);
      canvas.globalAlpha = 1;
      for (let i = 0; i <= fit.changes; i++) {
        const from = Math.max(left - 9, across(edges[i]));
        const to = Math.min(left + width + 9, across(edges[i + 1]));
        const length = Math.max(to - from, 3 * pixel);
        const y = Math.round(down(sample.means[this.column][fit.first + i]) - 1.5 * pixel);
        if (to >= from) canvas.fillRect((from + to - length) / 2, y, length, 3 * pixel);
      }
    }
  }

  /**
   * A tinted region for each label. One that the fit gets wrong is framed, and marked with a cross.
   * @param {uPlot} plot
   * @param {number} s
   * @param {Fit | undefined} fit
   */
  paintLabels(plot, s, fit) {
    const {
      ctx: canvas,
      bbox: { left, top, height },
    } = plot;
    const changes = fit && this.series[s].labels.length > 0 ? changesOf(this.sample, fit) : [];
    for (const label of this.series[s].labels) {
      const [from, to] = [Math.max(label.from, this.series[s].from), Math.min(label.to, this.series[s].to)].map(at =>
        plot.valToPos(at + this.strip.shifts[s], 'x', true),
      );
      canvas.fillStyle = colourOf(label.most === 0 ? 'unchanged' : 'changed');
      canvas.fillRect(from, top, to - from, height);
      const verdict = fit && fit.first >= 0 ? verdictOf(label, changes) : 'right';
      canvas.fillStyle = canvas.strokeStyle = colourOf(verdict === 'right' ? 'muted' : 'text');
      canvas.lineWidth = uPlot.pxRatio;
      if (verdict !== 'right') canvas.strokeRect(from, top + 1, to - from, height - 2);
      Object.assign(canvas, { font: `${11 * uPlot.pxRatio}px system-ui, sans-serif`, textAlign: 'left', textBaseline: 'top' });
      const start = Math.max(from, left) + 3 * uPlot.pxRatio;
      const texts = verdict === 'right' ? [meaningOf(label), ''] : [`× ${verdict}`, '×'];
      canvas.fillText(texts[start + canvas.measureText(texts[0]).width < to ? 0 : 1], start, top + 4 * uPlot.pxRatio);
    }
  }

  /**
   * The point nearest to a place in CSS pixels, among those near it in x and the next on each side.
   * @param {uPlot} plot
   * @param {number} left
   * @param {number} top
   */
  nearest(plot, left, top) {
    let [best, least] = [/** @type {{ s: number, i: number } | undefined} */ (undefined), Infinity];
    for (const { s, x, y, shift, start, end } of this.pointsBetween(
      plot.posToVal(left - REACH, 'x'),
      plot.posToVal(left + REACH, 'x'),
    )) {
      for (let i = Math.max(0, start - 1); i < Math.min(x.length, end + 1); i++) {
        const distance = Math.hypot(plot.valToPos(x[i] + shift, 'x') - left, plot.valToPos(y[i], 'y') - top);
        if (distance < least) [best, least] = [{ s, i }, distance];
      }
    }
    return best;
  }

  /** @param {uPlot} plot @param {number} left @param {number} top */
  readOut(plot, left, top) {
    const point = this.nearest(plot, left, top);
    if (!point) return [];
    const { sample, column } = this;
    const { tracks, labels } = this.series[point.s];
    const [at, fit, decimals] = [tracks[column].x[point.i], this.fits()[point.s], sample.decimals[column]];
    const lines = [this.strip.place(point.s, at), `${this.name}: ${fixed(tracks[column].y[point.i], decimals)}`];
    if (!fit || fit.first < 0) return lines;
    const number = Math.max(
      1,
      firstWhere(fit.changes + 1, i => sample.bounds[2 * (fit.first + i)] > at),
    );
    const i = fit.first + number - 1;
    const mean = fixed(sample.means[column][i], decimals === 0 ? 3 : decimals + 1);
    const [from, to] = [sample.bounds[2 * i], sample.bounds[2 * i + 1]].map(end => position(end, sample.coordinates));
    return [
      ...lines,
      `Segment ${number} of ${fixed(fit.changes + 1, 0)}: mean ${mean}`,
      `${from} to ${to}, ${counted(sample.counts[i], 'row')}`,
      ...(number > 1 ? [`Its change lowers the cost by ${fixed(sample.gains[i], 1)}`] : []),
      ...labels
        .filter(label => at >= label.from && at <= label.to)
        .map(label => `Labelled ${meaningOf(label)}: ${verdictOf(label, changesOf(sample, fit))}`),
    ];
  }

  /** The arrows move the read-out to the next point that is at least two pixels on. @param {uPlot} plot @param {string} key */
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
