import { drawChart } from './chart.js';
import { element } from './dom.js';
import { formatSignificant } from './format.js';
import { fitAt } from './sample.js';

/** A range whose series in view change more often than this is stepped through more coarsely. */
const MOST_NOTCHES = 2000;

/** Over a single range, the slider has this many steps, which are evenly spaced on a log scale. */
const RANGE_STEPS = 1000;

/**
 * A part of the slider over which the fits in view stay the same.
 * @typedef {SliderPosition & { from: number, to: number }} Notch
 */

/** @param {SliderStop[]} stops @param {Series[]} series @param {number} method @returns {Notch[]} */
function notchesOf(stops, series, method) {
  return stops.flatMap(({ from, to }, stop) => {
    if (from === to) return [{ stop, at: from, from, to }];
    const all = new Set([
      to,
      ...series.flatMap(one => one.fits.filter(fit => fit.stop === stop && fit.method === method).map(fit => fit.to)),
    ]);
    const stride = Math.ceil(all.size / MOST_NOTCHES);
    const ends = [...all].toSorted((a, b) => a - b);
    return ends
      .map((end, i) => ({ from: ends[i - 1] ?? from, to: end }))
      .map(part => ({ ...part, stop, at: Math.min(part.to, Math.sqrt(part.from) * Math.sqrt(part.to)) }))
      .filter((_, i) => i % stride === 0);
  });
}

/**
 * The notches by rising penalty, each with the total changes and cost of the series in view.
 * @param {SliderStop[]} stops
 * @param {Series[]} series
 * @param {number} method
 */
function notchesWithTotals(stops, series, method) {
  return notchesOf(stops, series, method)
    .map(notch => {
      const fits = series.flatMap(one => fitAt(one, notch, method) ?? []);
      const total = (/** @type {(fit: SliderFit) => number} */ part) =>
        fits.length === 0 ? NaN : fits.reduce((sum, fit) => sum + part(fit), 0);

      // Penalties in several units share an axis as the plain numbers that they come to, on average, for these series.
      const unitSize = haveOneUnit(stops)
        ? 1
        : series.reduce((sum, one) => sum + penaltyPerUnit(one, notch.stop, stops), 0) / series.length;
      return { ...notch, unitSize, changes: total(fit => fit.changes), cost: total(fit => fit.cost) };
    })
    .toSorted((a, b) => (a.at * a.unitSize || 0) - (b.at * b.unitSize || 0));
}

/** @param {SliderStop[]} stops */
function haveOneUnit(stops) {
  return stops.every(stop => stop.unit === stops[0].unit);
}

/** @param {SliderStop[]} stops */
function sweepAxisLabel(stops) {
  const { unit } = stops[0];
  if (unit === null) return 'Changes in each series';
  return unit !== '' && haveOneUnit(stops) ? `Penalty (× ${unit})` : 'Penalty';
}

/**
 * Charts the changes and the cost against the slider's setting.
 * @param {HTMLElement} grid
 * @param {SliderStop[]} stops
 * @param {ReturnType<typeof notchesWithTotals>} notches
 * @param {() => number} marked Gives the x of the current setting.
 */
function drawSweepCharts(grid, stops, notches, marked) {
  const isByChanges = stops[0].unit === null;
  const isOneRange = stops.length === 1;

  // A range is drawn as steps, and its last notch gives two points, so that the last step reaches the end.
  const points = isOneRange ? [...notches, { ...notches[notches.length - 1], from: stops[0].to }] : notches;
  const x = points.map(notch => (isOneRange ? notch.from : notch.at) * notch.unitSize);
  const styleOfList = x.length > 40 ? 'solid' : 'points';
  const changes = { label: 'Changes', y: points.map(notch => notch.changes) };
  const cost = { label: 'Cost', y: points.map(notch => notch.cost) };
  const curves = isByChanges ? [cost] : [changes, cost];

  // Every figure must be in the grid before a chart measures its width.
  const figures = curves.map(() => grid.appendChild(element('figure')));
  return curves.map(({ label, y }, i) =>
    drawChart(
      figures[i],
      {
        title: `${label} against ${isByChanges ? 'the number of changes' : 'the penalty'}`,
        x: { label: sweepAxisLabel(stops), log: !isByChanges },
        y: { label, log: false },
        lines: [{ name: label, x, y, style: isOneRange ? 'steps' : styleOfList }],
      },
      { height: 180, marked },
    ),
  );
}

/**
 * Draws a slider over a sweep, with charts of the series in view below it.
 * @param {HTMLElement} host
 * @param {SliderStop[]} stops
 * @param {Series[]} series
 * @param {number} method
 * @param {SliderPosition} start
 * @param {(position: SliderPosition) => void} onMove
 */
export function drawSlider(host, stops, series, method, start, onMove) {
  const notches = notchesWithTotals(stops, series, method);
  const startNotch = notches.findLastIndex(notch => notch.stop === start.stop && notch.from <= start.at);
  let current = Math.max(0, startNotch);
  let { at } = start;
  const name = stops[0].unit === null ? 'Changes' : 'Penalty';
  const isOneRange = stops.length === 1;

  // Over one range the slider is logarithmic, as the charts are. Otherwise its notches are evenly spaced.
  const span = Math.log(stops[0].to / stops[0].from);
  const place = () => (isOneRange ? (RANGE_STEPS * Math.log(at / stops[0].from)) / span : current);
  const input = element('input', {
    type: 'range',
    min: 0,
    max: isOneRange ? RANGE_STEPS : notches.length - 1,
    'aria-label': name,
  });
  input.valueAsNumber = place();
  const output = element('output');
  const grid = element('div', { class: 'charts' });
  host.append(element('label', { class: 'slider' }, name, input, output), grid);
  const plots = drawSweepCharts(grid, stops, notches, () => at * notches[current].unitSize);

  function describe() {
    const { stop, from, to } = notches[current];
    const suffix = stops[stop].unit ?? '';
    const range = `${formatSignificant(from, 3)} to ${formatSignificant(to, 3)}${suffix}`;
    output.textContent =
      from === to ? stops[stop].label.replace(/^changes=/, '') : `${formatSignificant(at, 3)}${suffix} (the same from ${range})`;
    input.ariaValueText = output.textContent;
  }

  /** @param {number} notch */
  function move(notch) {
    current = Math.max(0, Math.min(notches.length - 1, notch));
    at = notches[current].at;
    describe();
    onMove({ stop: notches[current].stop, at });
    for (const plot of plots) plot?.redraw(false);
  }

  input.addEventListener('input', () => {
    const wanted = stops[0].from * Math.exp((span * input.valueAsNumber) / RANGE_STEPS);
    move(isOneRange ? notches.findLastIndex(notch => notch.from <= wanted) : input.valueAsNumber);
  });

  // An arrow goes to the next segmentation, however near or far that is.
  input.addEventListener('keydown', event => {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    move(current + step);
    input.valueAsNumber = place();
  });
  describe();
}

/**
 * What one unit of a stop's penalty comes to for a series. Within a range, a fit's penalty is that of its geometric middle.
 * @param {Series} series
 * @param {number} stop
 * @param {SliderStop[]} stops
 */
function penaltyPerUnit({ fits }, stop, stops) {
  const first = fits.find(fit => fit.stop === stop);
  return first ? first.penalty / Math.sqrt(stops[stop].from) / Math.sqrt(first.to) : 0;
}
