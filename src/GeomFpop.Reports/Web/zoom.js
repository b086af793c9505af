import { button, element } from './dom.js';

/** The range of x that some plots show together, with the buttons and keys that change it. */
export class Zoom {
  /** @type {Set<uPlot>} */
  plots = new Set();

  /** @param {number} from @param {number} to @param {number} narrowest */
  constructor(from, to, narrowest) {
    this.whole = { min: from, max: to };
    this.min = from;
    this.max = to;
    this.narrowest = Math.min(to - from, Math.max(narrowest, 1e-12 * Math.abs(from), 1e-12 * Math.abs(to)));
  }

  /** @returns {uPlot.Scale} */
  scale(time = false) {
    return { time, range: () => [this.min, this.max] };
  }

  /** @param {number} from @param {number} to */
  show(from, to) {
    const width = Math.min(Math.max(to - from, this.narrowest), this.whole.max - this.whole.min);
    this.min = Math.max(this.whole.min, Math.min((from + to - width) / 2, this.whole.max - width));
    this.max = this.min + width;
    for (const plot of this.plots) plot.setScale('x', { min: this.min, max: this.max });
  }

  reset() {
    this.show(this.whole.min, this.whole.max);
  }

  /** @param {number} factor Below 1 zooms in. @param {number} centre Stays where it is. */
  scaleBy(factor, centre = (this.min + this.max) / 2) {
    this.show(centre - (centre - this.min) * factor, centre + (this.max - centre) * factor);
  }

  /** @param {number} direction */
  pan(direction) {
    const step = (direction * (this.max - this.min)) / 4;
    this.show(this.min + step, this.max + step);
  }

  /** @param {uPlot} plot */
  toSelection(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.show(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  /** @param {uPlot} plot @param {KeyboardEvent} event */
  onKey(plot, { key, shiftKey }) {
    const { left = -1 } = plot.cursor;
    const centre = left < 0 ? undefined : plot.posToVal(left, 'x');
    if (key === '+' || key === '=') this.scaleBy(0.5, centre);
    else if (key === '-') this.scaleBy(2, centre);
    else if (key === '0') this.reset();
    else if (shiftKey && (key === 'ArrowLeft' || key === 'ArrowRight')) this.pan(key === 'ArrowLeft' ? -1 : 1);
    else return false;
    return true;
  }

  buttons() {
    return element(
      'span',
      { class: 'joined' },
      button('←', () => this.pan(-1), 'Pan left'),
      button('→', () => this.pan(1), 'Pan right'),
      button('+', () => this.scaleBy(0.5), 'Zoom in'),
      button('−', () => this.scaleBy(2), 'Zoom out'),
      button('Reset', () => this.reset(), 'Reset zoom'),
    );
  }
}
