// Wraps uPlot with what every plot on the page shares: the theme, the tooltip, the keyboard and resizing.

import { colourOf, element } from './dom.js';

/** @import { Zoom } from './zoom.js' */

const FONT = '12px system-ui, sans-serif';
const TOOLTIP = element('div', { class: 'tip', role: 'status', hidden: true });

/** @type {Set<uPlot>} */
const PLOTS = new Set();

export const KEYS_HELP =
  'Drag to zoom, double-click to go back. With a plot in focus: ← → read out, + − zoom, Shift with ← → pan, 0 resets.';

/**
 * An axis in the page's style.
 * @param {uPlot.Axis} own
 * @returns {uPlot.Axis}
 */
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
  TOOLTIP.hidden = true;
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
 * Puts a plot in a host that is on the page, and gives it a tooltip, a keyboard and the host's width.
 * @param {HTMLElement} host
 * @param {Omit<uPlot.Options, 'width'>} options
 * @param {uPlot.AlignedData} data
 * @param {object} controls
 * @param {string} controls.label What a screen reader says.
 * @param {(plot: uPlot, left: number, top: number) => string[]} controls.readOut The tooltip's lines at a place in CSS pixels.
 * @param {(plot: uPlot, key: string) => boolean} controls.onKey Says whether it has used the key.
 * @param {Zoom} [controls.zoom]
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
            setCursor: self => showTooltip(self, readOut),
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
function showTooltip(plot, readOut) {
  const { left = -1, top = -1 } = plot.cursor;
  const lines = left < 0 ? [] : readOut(plot, left, top);
  TOOLTIP.hidden = lines.length === 0;
  if (lines.length === 0) return;
  if (!TOOLTIP.isConnected) document.body.append(TOOLTIP);
  TOOLTIP.replaceChildren(...lines.map(line => element('div', {}, line)));
  const area = plot.over.getBoundingClientRect();
  const x = area.left + left;
  const y = area.top + top;
  const fitsRight = x + 16 + TOOLTIP.offsetWidth < document.body.clientWidth;
  TOOLTIP.style.left = `${scrollX + Math.max(0, fitsRight ? x + 16 : x - 16 - TOOLTIP.offsetWidth)}px`;
  TOOLTIP.style.top = `${scrollY + Math.min(y + 12, innerHeight - TOOLTIP.offsetHeight - 4)}px`;
}
