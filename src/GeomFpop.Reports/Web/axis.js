import { colourOf } from './dom.js';
import { calendarLabels, DAY, formatFixed, formatPosition, isCalendar, SECOND } from './format.js';
import { paintInside, themedAxis } from './plot.js';
import { firstWhere } from './search.js';

const AXIS_TITLES = { rows: 'Row', date: 'Date', dateTime: 'Time', time: 'Time', oneBased: 'Position', zeroBased: 'Position' };
const CLOCK_STEPS = [0.001, 0.01, 0.1, 1, 5, 15, 60, 300, 900, 3600, 10_800, 21_600, 86_400, 864_000, 8_640_000].map(
  seconds => seconds * SECOND,
);

/** The least distance between two ticks, in CSS pixels. */
const TICK_SPACE = 90;

/** A plot's x axis, on which one series or several chromosomes lie end to end. */
export class PositionAxis {
  /** The x of the change that was chosen in the table, if any. */
  marked = NaN;

  /**
   * @param {ChromosomeRange[]} spans
   * @param {Coordinates} coordinates
   * @param {number} offset How many milliseconds times are shown ahead of UTC.
   * @param {string | null} zone The name of that offset.
   */
  constructor(spans, coordinates, offset = 0, zone = null) {
    this.offset = offset;
    this.zone = zone;
    this.spans = spans;
    this.coordinates = coordinates;
    this.from = spans[0].from;
    this.to = this.from;

    /** What to add to a position on each chromosome to get its x. @type {number[]} */
    this.shifts = [];
    for (const span of spans) {
      this.shifts.push(this.to - span.from);
      this.to += span.to - span.from;
    }

    // Positions may also be kilobases or ranks, but only bases run into the millions.
    const isBases =
      (coordinates === 'oneBased' || coordinates === 'zeroBased') && spans.some(span => span.name !== '' && span.to >= 2e6);
    this.unit = isBases ? 1e6 : 1;
    this.isDated = isCalendar(coordinates) && spans.length === 1;
  }

  /** The chromosome at an x. @param {number} x */
  indexAt(x) {
    return Math.max(0, firstWhere(this.spans.length, i => this.spans[i].from + this.shifts[i] > x) - 1);
  }

  /** The chromosomes that a plot shows some of. @param {uPlot} plot */
  visible(plot) {
    const { min = 0, max = 0 } = plot.scales.x;

    // A neighbour that rounding has brought into view does not count.
    const sliver = (max - min) * 1e-9;
    const first = this.indexAt(min + sliver);
    return Array.from({ length: this.indexAt(max - sliver) - first + 1 }, (_, i) => first + i);
  }

  /**
   * Names a position on a chromosome.
   * @param {number} index
   * @param {number} at
   */
  place(index, at) {
    const { name } = this.spans[index];
    const text = formatPosition(at + this.offset, this.coordinates) + (this.zone ? ` ${this.zone}` : '');
    const noun = AXIS_TITLES[this.coordinates];
    if (name !== '') return `Chromosome ${name}, ${noun.toLowerCase()} ${text}`;
    return this.isDated ? text : `${noun} ${text}`;
  }

  /** Shades every other chromosome, and the chosen change. @param {uPlot} plot */
  paintShades(plot) {
    paintInside(plot, canvas => {
      canvas.fillStyle = colourOf('shade');
      for (const i of this.visible(plot).filter(index => index % 2 === 1)) {
        const [left, right] = this.pixels(plot, i);
        canvas.fillRect(left, plot.bbox.top, right - left, plot.bbox.height);
      }
      canvas.fillStyle = colourOf('changed');
      canvas.fillRect(
        plot.valToPos(this.marked, 'x', true) - 6 * uPlot.pxRatio,
        plot.bbox.top,
        12 * uPlot.pxRatio,
        plot.bbox.height,
      );
    });
  }

  /**
   * A chromosome's two ends, in the canvas' pixels.
   * @param {uPlot} plot
   * @param {number} i
   */
  pixels(plot, i) {
    return [this.spans[i].from, this.spans[i].to].map(at => plot.valToPos(at + this.shifts[i], 'x', true));
  }

  /**
   * The axis as uPlot takes it. It names chromosomes while several are in view, and shows positions once only one is.
   * @param {boolean} titled
   */
  options(titled) {
    const title = titled ? { label: (/** @type {uPlot} */ plot) => this.title(plot) } : {};
    if (this.isDated) {
      // Ticks of plain dates are at least a day apart.
      const isDate = this.coordinates === 'date';
      return themedAxis({
        ...title,
        space: isDate ? (_plot, _axis, from, to, width) => Math.max(TICK_SPACE, (width * DAY) / (to - from)) : TICK_SPACE,
        size: isDate ? 26 : 42,
        values: (_plot, ticks, _axis, _space, step) =>
          calendarLabels(
            ticks.map(tick => tick + this.offset),
            step,
          ),
      });
    }
    return themedAxis({
      ...title,
      size: 26,
      space: TICK_SPACE,
      grid: { show: false },
      ...(this.coordinates === 'time' ? { incrs: CLOCK_STEPS } : {}),
      splits: (plot, _axis, from, to, step) => this.ticks(plot, from, to, step),
      values: (plot, ticks) => ticks.map(tick => this.tickLabel(plot, tick)),
    });
  }

  /** @param {uPlot} plot */
  title(plot) {
    const [first, second] = this.visible(plot);
    if (second !== undefined) return 'Chromosome';
    const name = AXIS_TITLES[this.coordinates];
    const where = this.spans[first].name === '' ? '' : ` on chromosome ${this.spans[first].name}`;
    const unit = this.unit > 1 ? 'Mb' : this.zone;
    return `${name}${where}${unit ? ` (${unit})` : ''}`;
  }

  /** @param {uPlot} plot @param {number} from @param {number} to @param {number} wanted */
  ticks(plot, from, to, wanted) {
    const visible = this.visible(plot);
    if (visible.length === 1) {
      const shift = this.shifts[visible[0]];
      const step = this.coordinates === 'rows' ? Math.ceil(wanted) : wanted;
      const ticks = Array.from({ length: 60 }, (_, i) => (Math.ceil((from - shift) / step) + i) * step + shift);
      return ticks.filter(tick => tick <= to);
    }

    // A name that would run into the one before it is left out.
    const pixelsOfUnit = plot.bbox.width / uPlot.pxRatio / (to - from);
    let free = -Infinity;
    return visible.flatMap(i => {
      const middle = (Math.max(from, this.spans[i].from + this.shifts[i]) + Math.min(to, this.spans[i].to + this.shifts[i])) / 2;
      const half = (3.8 * shortName(this.spans[i].name).length + 1) / pixelsOfUnit;
      if (middle - half < free) return [];
      free = middle + half;
      return [middle];
    });
  }

  /** @param {uPlot} plot @param {number} x */
  tickLabel(plot, x) {
    const [first, second] = this.visible(plot);
    if (second !== undefined) return shortName(this.spans[this.indexAt(x)].name);
    const at = x - this.shifts[first];
    return this.unit > 1 ? formatFixed(at / this.unit, 7) : formatPosition(at + this.offset, this.coordinates);
  }
}

/** @param {string} name */
function shortName(name) {
  return name.replace(/^chr(?=.)/i, '').slice(0, 16);
}
