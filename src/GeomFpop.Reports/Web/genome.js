import { PositionAxis } from './axis.js';
import { colourOf, dropDown, element, legendKey } from './dom.js';
import { formatCount, formatFixed, formatPosition, formatSignificant } from './format.js';
import { HeatMap, SATURATION } from './heatmap.js';
import { unpack } from './packs.js';
import { KEYS_HELP, mountPlot, paintInside, themedAxis } from './plot.js';
import { makeTable } from './table.js';
import { Zoom } from './zoom.js';

/** The room for a profile's name, in CSS pixels. All the panels keep it, so that their genomes line up. */
const NAME_WIDTH = 112;
const MOST_NAMED_ROWS = 45;
const DOUBLE_CLICK_MILLISECONDS = 300;

/** @type {uPlot.Axis} */
const PERCENT_AXIS = { label: 'Profiles (%)', values: (_plot, ticks) => ticks.map(tick => formatFixed(Math.abs(tick), 1)) };

/**
 * Draws a cohort's heat map, its gains and losses and its recurrent breakpoints, on one axis that zooms.
 * @param {HTMLElement} host
 * @param {Genome} genome
 */
export async function drawGenome(host, genome) {
  const view = new GenomeView(host, genome);

  // The arrays are read in the order in which GenomeSection.cs adds them.
  const next = await unpack(genome.pack);
  const heatMap = new HeatMap(genome, { runs: next(), ends: next(), levels: next() });
  const gains = next();
  const losses = next();
  const breakpoints = readBreakpoints(next, view);

  drawHeatMap(view, heatMap, drawGenomeControls(view));
  drawGainsAndLosses(view, gains, losses);
  if (breakpoints.length === 0) {
    host.append(
      element('h3', {}, 'Recurrent breakpoints'),
      element('p', { class: 'quiet' }, 'No two profiles change at the same place.'),
    );
    return;
  }
  drawBreakpoints(view, breakpoints);
  drawBreakpointTable(view, breakpoints);
}

/** What the cohort's panels share: their x axis, its bins and its zoom. */
class GenomeView {
  /** @param {HTMLElement} host @param {Genome} genome */
  constructor(host, genome) {
    this.host = host;
    this.genome = genome;
    this.xAxis = new PositionAxis(genome.chromosomes, genome.coordinates);
    this.binWidth = (this.xAxis.to - this.xAxis.from) / genome.bins;
    this.zoom = new Zoom(this.xAxis.from, this.xAxis.to, 16 * this.binWidth);
  }

  /** @param {uPlot} plot @param {number} left A place in CSS pixels. */
  binAt(plot, left) {
    const bin = Math.floor((plot.posToVal(left, 'x') - this.xAxis.from) / this.binWidth);
    return Math.max(0, Math.min(this.genome.bins - 1, bin));
  }

  /**
   * Names the chromosome and position at a place in CSS pixels.
   * @param {uPlot} plot
   * @param {number} left
   */
  placeAt(plot, left) {
    const { xAxis } = this;
    const x = plot.posToVal(left, 'x');
    const c = xAxis.indexAt(x);
    const digits = 2 - Math.floor(Math.log10(xAxis.spans[c].to - xAxis.spans[c].from));
    const decimals = this.genome.coordinates === 'rows' ? 0 : Math.max(0, Math.min(9, digits));
    return xAxis.place(c, Number((x - xAxis.shifts[c]).toFixed(decimals)));
  }

  /**
   * @param {object} panel
   * @param {string} panel.title
   * @param {Node[]} panel.legend
   * @param {number} panel.height
   * @param {[number, number]} panel.range The range of its y axis.
   * @param {uPlot.Axis} panel.yAxis
   * @param {(plot: uPlot) => void} panel.paint
   * @param {(plot: uPlot, left: number, top: number) => string[]} panel.readOut
   * @param {(plot: uPlot, key: string) => boolean} [panel.onKey]
   */
  addPanel({ title, legend, height, range, yAxis, paint, readOut, onKey }) {
    const { xAxis, zoom } = this;
    const figure = this.host.appendChild(element('figure', {}, element('figcaption', {}, element('h3', {}, title), ...legend)));
    return mountPlot(
      figure,
      {
        height,
        scales: { x: zoom.scale(), y: { range: () => range } },
        series: [{}, { paths: () => null, points: { show: false } }],
        axes: [xAxis.options(true), themedAxis({ size: NAME_WIDTH, space: 26, ...yAxis })],
        hooks: { drawClear: [plot => xAxis.paintShades(plot)], draw: [paint] },
      },
      [[xAxis.from, xAxis.to], range],
      { label: title, zoom, readOut, onKey: (plot, key) => onKey?.(plot, key) || stepAcross(plot, key) },
    );
  }
}

/** @param {() => Float64Array} next @param {GenomeView} view */
function readBreakpoints(next, { genome, xAxis }) {
  const [chromosomes, starts, ends, profiles, ups] = Array.from({ length: 5 }, next);
  return Array.from(chromosomes, (chromosome, i) => ({
    chromosome,
    start: starts[i],
    end: ends[i],
    profiles: profiles[i],
    up: ups[i],
    down: profiles[i] - ups[i],
    x: (starts[i] + ends[i]) / 2 + xAxis.shifts[chromosome],
    percent: (100 * profiles[i]) / genome.chromosomes[chromosome].profiles,
  }));
}

/** Draws the help and the zoom's controls, and returns the drop-down of chromosomes. @param {GenomeView} view */
function drawGenomeControls({ host, xAxis, zoom }) {
  const { spans, shifts } = xAxis;
  const chooser = dropDown('Chromosome', ['All', ...spans.map(span => span.name)], 0, i => {
    if (i === 0) zoom.reset();
    else zoom.show(spans[i - 1].from + shifts[i - 1], spans[i - 1].to + shifts[i - 1]);
  });
  const help = element('p', { class: 'quiet' }, `${KEYS_HELP} A click on the heat map, or ↑ ↓ and Enter, opens a sample.`);
  host.append(element('div', { class: 'bar-row' }, help, chooser.node, zoom.buttons()));
  return chooser.select;
}

/** @param {GenomeView} view @param {HeatMap} heatMap @param {HTMLSelectElement} chooser It is made to follow the zoom. */
function drawHeatMap(view, heatMap, chooser) {
  const { genome, xAxis } = view;
  const { neutral, margin } = genome.rules;
  const rows = genome.profiles.length;
  const isNamed = rows <= MOST_NAMED_ROWS;
  const namedRowHeight = rows > 12 ? 14 : 24;
  const clampRow = (/** @type {number} */ row) => Math.max(0, Math.min(rows - 1, row));
  const rowAt = (/** @type {uPlot} */ plot, /** @type {number} */ top) => clampRow(Math.floor(rows - plot.posToVal(top, 'y')));
  const middleOfRow = (/** @type {number} */ row) => rows - row - 0.5;
  const colourScale = element(
    'span',
    { class: 'key' },
    `${genome.measure}: ≤ ${formatSignificant(neutral - SATURATION * margin)}`,
    element('i', { class: 'ramp' }),
    `≥ ${formatSignificant(neutral + SATURATION * margin)}`,
  );
  const map = view.addPanel({
    title: 'Segment means',
    legend: [colourScale],
    height: 56 + (isNamed ? rows * namedRowHeight : 440),
    range: [0, rows],
    yAxis: {
      label: isNamed ? '' : formatCount(rows, 'profile'),
      grid: { show: false },
      ticks: { show: false },
      splits: () => (isNamed ? genome.profiles.map((_, row) => middleOfRow(row)) : []),
      values: () => genome.profiles.map(({ name }) => (name.length > 16 ? `${name.slice(0, 7)}…${name.slice(-8)}` : name)),
    },
    paint(plot) {
      heatMap.paint(plot, left => view.binAt(plot, left / uPlot.pxRatio), xAxis);
      const [first, second] = xAxis.visible(plot);
      chooser.selectedIndex = second === undefined && xAxis.spans.length > 1 ? first + 1 : 0;
    },
    readOut(plot, left, top) {
      const row = rowAt(plot, top);
      const level = heatMap.levelAt(row, view.binAt(plot, left));
      const value = Number.isNaN(level) ? 'No data' : `${genome.measure}: ${formatSignificant(level)}`;
      return [genome.profiles[row].name, view.placeAt(plot, left), value];
    },
    onKey(plot, key) {
      const { left = -1, top = -1 } = plot.cursor;
      const step = { ArrowUp: -1, ArrowDown: 1 }[key];
      if (key === 'Enter') openAtCursor();
      if (!step) return false;
      const row = left < 0 ? 0 : clampRow(rowAt(plot, top) + step);
      plot.setCursor({ left: Math.max(1, left), top: plot.valToPos(middleOfRow(row), 'y') });
      return true;
    },
  });

  function openAtCursor() {
    const { left = -1, top = -1 } = map.cursor;
    const { sample } = genome.profiles[rowAt(map, top)];
    if (left >= 0 && sample >= 0) document.dispatchEvent(new CustomEvent('open-sample', { detail: sample }));
  }

  // A click waits a moment, since it may be the first half of the double click that resets the zoom.
  let timer = 0;
  map.over.classList.add('clickable');
  map.over.addEventListener('click', ({ detail: clicks }) => {
    clearTimeout(timer);
    if (clicks === 1) timer = setTimeout(openAtCursor, DOUBLE_CLICK_MILLISECONDS);
  });
}

/** @param {GenomeView} view @param {Float64Array} gains @param {Float64Array} losses */
function drawGainsAndLosses(view, gains, losses) {
  const { gain, loss } = view.genome.rules;
  const most = Math.max(10, ...gains, ...losses) * 1.05;
  view.addPanel({
    title: 'Gains and losses',
    legend: [
      legendKey(`Gain: ${formatSignificant(gain)} or more`, 'box', 'gain'),
      legendKey(`Loss: ${formatSignificant(loss)} or less`, 'box', 'loss'),
    ],
    height: 230,
    range: [-most, most],
    yAxis: PERCENT_AXIS,
    paint(plot) {
      const binAt = (/** @type {number} */ left) => view.binAt(plot, left / uPlot.pxRatio);
      paintShares(plot, gains, 1, 'gain', binAt);
      paintShares(plot, losses, -1, 'loss', binAt);
    },
    readOut(plot, left) {
      const bin = view.binAt(plot, left);
      return [view.placeAt(plot, left), `Gain: ${gains[bin]}%`, `Loss: ${losses[bin]}%`];
    },
  });
}

/** @param {GenomeView} view @param {ReturnType<typeof readBreakpoints>} breakpoints */
function drawBreakpoints(view, breakpoints) {
  const radius = breakpoints.length > 400 ? 1.5 : 2.5;
  view.addPanel({
    title: 'Recurrent breakpoints',
    legend: [],
    height: 170,
    range: [0, 1.12 * Math.max(...breakpoints.map(({ percent }) => percent))],
    yAxis: PERCENT_AXIS,
    paint: plot =>
      paintInside(plot, canvas => {
        canvas.fillStyle = colourOf('purple');
        for (const { x, percent } of breakpoints) {
          const left = plot.valToPos(x, 'x', true);
          const top = plot.valToPos(percent, 'y', true);
          canvas.fillRect(left - uPlot.pxRatio / 2, top, uPlot.pxRatio, plot.bbox.height);
          canvas.beginPath();
          canvas.arc(left, top, radius * uPlot.pxRatio, 0, 2 * Math.PI);
          canvas.fill();
        }
      }),
    readOut(plot, left) {
      const near = breakpoints.find(({ x }) => Math.abs(plot.valToPos(x, 'x') - left) <= 5);
      if (!near) return [];
      return [
        `${view.xAxis.place(near.chromosome, near.start)} to ${formatPosition(near.end, view.genome.coordinates)}`,
        `${formatCount(near.profiles, 'profile')} (${formatFixed(near.percent, 1)}%)`,
        `${near.up} up, ${near.down} down`,
      ];
    },
  });
}

/** @param {GenomeView} view @param {ReturnType<typeof readBreakpoints>} breakpoints */
function drawBreakpointTable({ host, genome, zoom, binWidth }, breakpoints) {
  /** @type {TableColumn[]} */
  const columns = [
    { title: 'Chromosome', style: 'text' },
    { title: 'From', style: 'number' },
    { title: 'To', style: 'number' },
    { title: 'Profiles', style: 'number' },
    { title: 'Share (%)', style: 'bar' },
    { title: 'Up', style: 'number' },
    { title: 'Down', style: 'number' },
  ];
  const table = makeTable({
    title: 'Breakpoints, the most frequent first',
    pageSize: 6,
    columns,
    rows: breakpoints.map(({ chromosome, start, end, profiles, percent, up, down }) => [
      genome.chromosomes[chromosome].name,
      start,
      end,
      profiles,
      Number(percent.toFixed(1)),
      up,
      down,
    ]),
    show(row, c) {
      if (columns[c].title === 'From') return formatPosition(breakpoints[row].start, genome.coordinates);
      if (columns[c].title === 'To') return formatPosition(breakpoints[row].end, genome.coordinates);
      return undefined;
    },
    choose(row) {
      const { start, end, x } = breakpoints[row];
      const reach = Math.max(4 * (end - start), 40 * binWidth);
      table.mark(row);
      zoom.show(x - reach, x + reach);
    },
  });
  host.append(table.node);
}

/**
 * The left and right arrows move the read-out a few pixels.
 * @param {uPlot} plot
 * @param {string} key
 */
function stepAcross(plot, key) {
  const { left = -1, top = -1 } = plot.cursor;
  const step = { ArrowLeft: -6, ArrowRight: 6 }[key];
  if (step) plot.setCursor({ left: Math.max(1, Math.min(plot.over.clientWidth - 1, left + step)), top: Math.max(1, top) });
  return Boolean(step);
}

/**
 * Paints a bar for each pixel, as high as the greatest share among its bins.
 * @param {uPlot} plot
 * @param {Float64Array} shares
 * @param {number} sign
 * @param {string} colour
 * @param {(left: number) => number} binAt Takes the canvas' pixels.
 */
function paintShares(plot, shares, sign, colour, binAt) {
  const zero = Math.round(plot.valToPos(0, 'y', true));
  plot.ctx.fillStyle = colourOf(colour);
  for (let x = 0; x < plot.bbox.width; x++) {
    const share = Math.max(...shares.subarray(binAt(x), Math.max(binAt(x) + 1, binAt(x + 1))));
    plot.ctx.fillRect(Math.round(plot.bbox.left) + x, zero, 1, Math.round(plot.valToPos(sign * share, 'y', true)) - zero);
  }
}
