import { colourOf, dropDown, element, legendKey } from './dom.js';
import { counted, fixed, position, significant } from './format.js';
import { HeatMap, SATURATION } from './heat.js';
import { unpack } from './packs.js';
import { KEYS_HELP, mountPlot, paintInside, themedAxis, Zoom } from './plot.js';
import { Strip } from './strip.js';
import { makeTable } from './table.js';

/** The room for a profile's name. All the panels keep it, so that their genomes line up. */
const GUTTER = 112;

/**
 * Draws a cohort's heat map, its gains and losses and its recurrent breakpoints, on one axis that zooms.
 * @param {HTMLElement} host @param {Genome} genome
 */
export async function drawGenome(host, genome) {
  const next = await unpack(genome.pack);
  const heat = { runs: next(), ends: next(), levels: next() };
  const [gains, losses] = [next(), next()];
  const [chromosomes, starts, ends, samples, ups] = [next(), next(), next(), next(), next()];
  const strip = new Strip(genome.chromosomes, genome.coordinates);
  const binWidth = (strip.to - strip.from) / genome.bins;
  const zoom = new Zoom(strip.from, strip.to, 16 * binWidth);
  const breakpoints = Array.from(chromosomes, (c, i) => ({
    c,
    i,
    x: (starts[i] + ends[i]) / 2 + strip.shifts[c],
    share: (100 * samples[i]) / genome.chromosomes[c].profiles,
  }));
  const { loss, gain, neutral, margin } = genome.rules;

  /** @param {uPlot} plot @param {number} left In CSS pixels. */
  function binAt(plot, left) {
    return Math.max(0, Math.min(genome.bins - 1, Math.floor((plot.posToVal(left, 'x') - strip.from) / binWidth)));
  }

  /** @param {uPlot} plot @param {number} left */
  function placeAt(plot, left) {
    const x = plot.posToVal(left, 'x');
    const c = strip.indexAt(x);
    const digits = 2 - Math.floor(Math.log10(strip.spans[c].to - strip.spans[c].from));
    const decimals = genome.coordinates === 'rows' ? 0 : Math.max(0, Math.min(9, digits));
    return strip.place(c, Number((x - strip.shifts[c]).toFixed(decimals)));
  }

  /**
   * @param {string} title @param {Node[]} keys @param {number} height @param {[number, number]} range @param {uPlot.Axis} axis
   * @param {(plot: uPlot) => void} paint
   * @param {(plot: uPlot, left: number, top: number) => string[]} readOut
   * @param {(plot: uPlot, key: string) => boolean} [onKey]
   */
  function panel(title, keys, height, range, axis, paint, readOut, onKey) {
    const figure = host.appendChild(element('figure', {}, element('figcaption', {}, element('h3', {}, title), ...keys)));
    return mountPlot(
      figure,
      {
        height,
        scales: { x: zoom.scale(), y: { range: () => range } },
        series: [{}, { paths: () => null, points: { show: false } }],
        axes: [strip.axis(true), themedAxis({ size: GUTTER, space: 26, ...axis })],
        hooks: { drawClear: [plot => strip.paintShades(plot)], draw: [paint] },
      },
      [[strip.from, strip.to], range],
      { label: title, zoom, readOut, onKey: (plot, key) => onKey?.(plot, key) || stepAcross(plot, key) },
    );
  }

  const chooser = dropDown('Chromosome', ['All', ...genome.chromosomes.map(span => span.name)], 0, i =>
    i === 0
      ? zoom.reset()
      : zoom.show(strip.spans[i - 1].from + strip.shifts[i - 1], strip.spans[i - 1].to + strip.shifts[i - 1]),
  );
  host.append(
    element(
      'div',
      { class: 'bar-row' },
      element('p', { class: 'quiet' }, `${KEYS_HELP} A click on the heat map, or ↑ ↓ and Enter, opens a sample.`),
      chooser.node,
      zoom.buttons(),
    ),
  );

  const rows = genome.profiles.length;
  const heatMap = new HeatMap(genome, heat);
  const rowAt = (/** @type {uPlot} */ plot, /** @type {number} */ top) =>
    Math.max(0, Math.min(rows - 1, Math.floor(rows - plot.posToVal(top, 'y'))));
  const isNamed = rows <= 45;
  const scale = element(
    'span',
    { class: 'key' },
    `${genome.measure}: ≤ ${significant(neutral - SATURATION * margin)}`,
    element('i', { class: 'ramp' }),
    `≥ ${significant(neutral + SATURATION * margin)}`,
  );
  const map = panel(
    'Segment means',
    [scale],
    56 + (isNamed ? rows * (rows > 12 ? 14 : 24) : 440),
    [0, rows],
    {
      label: isNamed ? '' : counted(rows, 'profile'),
      grid: { show: false },
      ticks: { show: false },
      splits: () => (isNamed ? genome.profiles.map((_, row) => rows - row - 0.5) : []),
      values: () => genome.profiles.map(({ name }) => (name.length > 16 ? `${name.slice(0, 7)}…${name.slice(-8)}` : name)),
    },
    plot => {
      heatMap.paint(plot, left => binAt(plot, left / uPlot.pxRatio), strip);
      const [first, second] = strip.visible(plot);
      chooser.select.selectedIndex = second === undefined && strip.spans.length > 1 ? first + 1 : 0;
    },
    (plot, left, top) => {
      const row = rowAt(plot, top);
      const level = heatMap.levelAt(row, binAt(plot, left));
      return [
        genome.profiles[row].name,
        placeAt(plot, left),
        Number.isNaN(level) ? 'No data' : `${genome.measure}: ${significant(level)}`,
      ];
    },
    (plot, key) => {
      const { left = -1, top = -1 } = plot.cursor;
      const step = { ArrowUp: -1, ArrowDown: 1 }[key];
      if (key === 'Enter') openAtCursor();
      if (!step) return false;
      const row = left < 0 ? 0 : Math.max(0, Math.min(rows - 1, rowAt(plot, top) + step));
      plot.setCursor({ left: Math.max(1, left), top: plot.valToPos(rows - row - 0.5, 'y') });
      return true;
    },
  );

  function openAtCursor() {
    const { left = -1, top = -1 } = map.cursor;
    const { sample } = genome.profiles[rowAt(map, top)];
    if (left >= 0 && sample >= 0) document.dispatchEvent(new CustomEvent('open-sample', { detail: sample }));
  }

  // A click waits a moment, since it may be the first half of the double click that resets the zoom.
  let pending = 0;
  map.over.classList.add('clickable');
  map.over.addEventListener('click', ({ detail }) => {
    clearTimeout(pending);
    if (detail === 1) pending = setTimeout(openAtCursor, 300);
  });

  const most = Math.max(10, ...gains, ...losses) * 1.05;
  const percent = {
    label: 'Profiles (%)',
    values: (/** @type {uPlot} */ _plot, /** @type {number[]} */ ticks) => ticks.map(tick => fixed(Math.abs(tick), 1)),
  };
  panel(
    'Gains and losses',
    [
      legendKey(`Gain: ${significant(gain)} or more`, 'box', 'gain'),
      legendKey(`Loss: ${significant(loss)} or less`, 'box', 'loss'),
    ],
    230,
    [-most, most],
    percent,
    plot => {
      paintShares(plot, gains, 1, 'gain', left => binAt(plot, left / uPlot.pxRatio));
      paintShares(plot, losses, -1, 'loss', left => binAt(plot, left / uPlot.pxRatio));
    },
    (plot, left) => [placeAt(plot, left), `Gain: ${gains[binAt(plot, left)]}%`, `Loss: ${losses[binAt(plot, left)]}%`],
  );

  if (breakpoints.length === 0) {
    host.append(
      element('h3', {}, 'Recurrent breakpoints'),
      element('p', { class: 'quiet' }, 'No two profiles change at the same place.'),
    );
    return;
  }

  panel(
    'Recurrent breakpoints',
    [],
    170,
    [0, 1.12 * Math.max(...breakpoints.map(one => one.share))],
    percent,
    plot =>
      paintInside(plot, canvas => {
        canvas.fillStyle = colourOf('purple');
        for (const { x, share } of breakpoints) {
          const [left, top] = [plot.valToPos(x, 'x', true), plot.valToPos(share, 'y', true)];
          canvas.fillRect(left - uPlot.pxRatio / 2, top, uPlot.pxRatio, plot.bbox.height);
          canvas.beginPath();
          canvas.arc(left, top, (breakpoints.length > 400 ? 1.5 : 2.5) * uPlot.pxRatio, 0, 2 * Math.PI);
          canvas.fill();
        }
      }),
    (plot, left) => {
      const near = breakpoints.find(({ x }) => Math.abs(plot.valToPos(x, 'x') - left) <= 5);
      return !near
        ? []
        : [
            `${strip.place(near.c, starts[near.i])} to ${position(ends[near.i], genome.coordinates)}`,
            `${counted(samples[near.i], 'profile')} (${fixed(near.share, 1)}%)`,
            `${ups[near.i]} up, ${samples[near.i] - ups[near.i]} down`,
          ];
    },
  );

  const table = makeTable({
    title: 'Breakpoints, the most frequent first',
    pageSize: 6,
    columns: ['Chromosome', 'From', 'To', 'Profiles', 'Share (%)', 'Up', 'Down'].map((title, c) => ({
      title,
      style: c === 0 ? 'text' : c === 4 ? 'bar' : 'number',
    })),
    rows: breakpoints.map(({ c, i, share }) => [
      strip.spans[c].name,
      starts[i],
      ends[i],
      samples[i],
      Number(share.toFixed(1)),
      ups[i],
      samples[i] - ups[i],
    ]),
    show: (i, column) =>
      column === 1 || column === 2 ? position((column === 1 ? starts : ends)[i], genome.coordinates) : undefined,
    choose(i) {
      const reach = Math.max(4 * (ends[i] - starts[i]), 40 * binWidth);
      table.mark(i);
      zoom.show(breakpoints[i].x - reach, breakpoints[i].x + reach);
    },
  });
  host.append(table.node);
}

/** Moves the read-out a few pixels. @param {uPlot} plot @param {string} key */
function stepAcross(plot, key) {
  const { left = -1, top = -1 } = plot.cursor;
  const step = { ArrowLeft: -6, ArrowRight: 6 }[key];
  if (step) plot.setCursor({ left: Math.max(1, Math.min(plot.over.clientWidth - 1, left + step)), top: Math.max(1, top) });
  return Boolean(step);
}

/**
 * Each pixel shows the greatest share among its bins.
 * @param {uPlot} plot @param {Float64Array} shares @param {number} sign @param {string} colour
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
