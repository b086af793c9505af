import { button, colourOf, element } from './dom.js';

const FONT = '12px system-ui, sans-serif';
const TIP = element('div', { class: 'tip', role: 'status', hidden: true });

/** @type {Set<uPlot>} */
const PLOTS = new Set();

export const KEYS_HELP =
  'Drag to zoom, double-click to go back. With a plot in focus: ← → read out, + − zoom, Shift with ← → pan, 0 resets.';

/** An axis in the page's style. @param {uPlot.Axis} own @returns {uPlot.Axis} */
export function themedAxis(own) {
  return {
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    gap: 3,
    stroke: () => colourOf('muted'),
    grid: { stroke: () => colourOf('grid'), width: 1 },
    ticks: { stroke: () => colourOf('grid'), width: 1, size: 4 },
    ...own,
  };
}

export function redrawPlots() {
  for (const plot of PLOTS) plot.redraw(false, true);
}

/** Call it before a part of the page that holds plots is replaced. @param {HTMLElement} within */
export function destroyPlots(within) {
  for (const plot of PLOTS) {
    if (within.contains(plot.root)) plot.destroy();
  }
  TIP.hidden = true;
}

/**
 * Paints in the canvas' own pixels, clipped to the plotting area.
 * @param {uPlot} plot
 * @param {(canvas: CanvasRenderingContext2D) => void} paint
 */
export function paintInside({ ctx, bbox }, paint) {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  paint(ctx);
  ctx.restore();
}

/**
 * Puts a plot in a host that is on the page, and gives it a read-out, a keyboard and the host's width.
 * @param {HTMLElement} host
 * @param {Omit<uPlot.Options, 'width'>} options
 * @param {uPlot.AlignedData} data
 * @param {object} use
 * @param {string} use.label What a screen reader says.
 * @param {(plot: uPlot, left: number, top: number) => string[]} use.readOut A heading and lines, for a place in CSS pixels.
 * @param {(plot: uPlot, key: string) => boolean} use.onKey Says whether it has used the key.
 * @param {Zoom} [use.zoom]
 */
export function mountPlot(host, options, data, { label, readOut, onKey, zoom }) {
  const frame = host.appendChild(element('div', { class: 'plot', tabindex: 0, role: 'application', 'aria-label': label }));
  const resizer = new ResizeObserver(() => {
    if (frame.clientWidth > 0 && frame.clientWidth !== plot.width)
      plot.setSize({ width: frame.clientWidth, height: plot.height });
  });
  const plot = new uPlot(
    {
      legend: { show: false },
      padding: [10, 24, 0, 0],
      ...options,
      width: frame.clientWidth,
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: Boolean(zoom), y: false, setScale: false, dist: 5 },
        bind: { dblclick: () => null },
      },
      plugins: [
        {
          hooks: {
            setCursor: self => showTip(self, readOut),
            setSelect: self => zoom?.toSelection(self),
            destroy(self) {
              resizer.disconnect();
              PLOTS.delete(self);
              zoom?.plots.delete(self);
            },
          },
        },
      ],
    },
    data,
    frame,
  );
  PLOTS.add(plot);
  zoom?.plots.add(plot);
  resizer.observe(frame);
  frame.addEventListener('dblclick', () => zoom?.reset());
  frame.addEventListener('blur', () => plot.setCursor({ left: -10, top: -10 }));
  frame.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (zoom?.onKey(plot, event) || onKey(plot, event.key)) event.preventDefault();
  });
  return plot;
}

/** @param {uPlot} plot @param {(plot: uPlot, left: number, top: number) => string[]} readOut */
function showTip(plot, readOut) {
  const { left = -1, top = -1 } = plot.cursor;
  const lines = left < 0 ? [] : readOut(plot, left, top);
  TIP.hidden = lines.length === 0;
  if (lines.length === 0) return;
  if (!TIP.isConnected) document.body.append(TIP);
  TIP.replaceChildren(...lines.map(line => element('div', {}, line)));
  const area = plot.over.getBoundingClientRect();
  const [x, y] = [area.left + left, area.top + top];
  const fitsRight = x + 16 + TIP.offsetWidth < document.body.clientWidth;
  TIP.style.left = `${scrollX + Math.max(0, fitsRight ? x + 16 : x - 16 - TIP.offsetWidth)}px`;
  TIP.style.top = `${scrollY + Math.min(y + 12, innerHeight - TIP.offsetHeight - 4)}px`;
}

/** One range of x that some plots share. */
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
  by(factor, centre = (this.min + this.max) / 2) {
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
    if (key === '+' || key === '=') this.by(0.5, centre);
    else if (key === '-') this.by(2, centre);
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
      button('+', () => this.by(0.5), 'Zoom in'),
      button('−', () => this.by(2), 'Zoom out'),
      button('Reset', () => this.reset(), 'Reset zoom'),
    );
  }
}
