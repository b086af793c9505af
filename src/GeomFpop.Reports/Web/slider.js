import { drawChart } from './chart.js';
import { element } from './dom.js';
import { significant } from './format.js';
import { fitAt } from './sample.js';

/** A range whose series in view change more often than this is stepped through more coarsely. */
const MOST_NOTCHES = 2000;
const PATH_STEPS = 1000;

/** @typedef {Choice & { from: number, to: number }} Notch One place on the slider, over which the fits in view are the same. */

/** @param {Stop[]} stops @param {Series[]} series @param {number} method @returns {Notch[]} */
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
      .map(piece => ({ ...piece, stop, at: Math.min(piece.to, Math.sqrt(piece.from) * Math.sqrt(piece.to)) }))
      .filter((_, i) => i % stride === 0);
  });
}

/**
 * A slider over a sweep, with the changes and the cost of the series in view against it.
 * @param {HTMLElement} host @param {Stop[]} stops @param {Series[]} series @param {number} method
 * @param {Choice} choice Where it starts. @param {(choice: Choice) => void} onMove
 */
export function drawSlider(host, stops, series, method, choice, onMove) {
  const { unit } = stops[0];
  const hasOneUnit = stops.every(stop => stop.unit === unit);
  const notches = notchesOf(stops, series, method)
    .map(notch => {
      const fits = series.flatMap(one => fitAt(one, notch, method) ?? []);
      const total = (/** @type {(fit: Fit) => number} */ part) =>
        fits.length === 0 ? NaN : fits.reduce((sum, fit) => sum + part(fit), 0);

      // Penalties in several units share an axis as the numbers that they come to, on average, for these series.
      const worth = hasOneUnit ? 1 : series.reduce((sum, one) => sum + worthOf(one, notch.stop, stops), 0) / series.length;
      return { ...notch, worth, changes: total(fit => fit.changes), cost: total(fit => fit.cost) };
    })
    .toSorted((a, b) => (a.at * a.worth || 0) - (b.at * b.worth || 0));

  let current = Math.max(
    0,
    notches.findLastIndex(notch => notch.stop === choice.stop && notch.from <= choice.at),
  );
  let { at } = choice;
  const name = unit === null ? 'Changes' : 'Penalty';
  const isPath = stops.length === 1;

  // Over one range the slider is logarithmic, as the charts are. Otherwise its notches are evenly spaced.
  const span = Math.log(stops[0].to / stops[0].from);
  const place = () => (isPath ? (PATH_STEPS * Math.log(at / stops[0].from)) / span : current);
  const input = element('input', { type: 'range', min: 0, max: isPath ? PATH_STEPS : notches.length - 1, 'aria-label': name });
  input.valueAsNumber = place();
  const output = element('output');
  const grid = element('div', { class: 'charts' });
  host.append(element('label', { class: 'slider' }, name, input, output), grid);

  const points = isPath ? [...notches, { ...notches[notches.length - 1], from: stops[0].to }] : notches;
  const x = points.map(notch => (isPath ? notch.from : notch.at) * notch.worth);
  const axis = {
    label: unit && hasOneUnit ? `Penalty (× ${unit})` : unit === null ? 'Changes in each series' : name,
    log: unit !== null,
  };
  const curves = [
    { label: 'Changes', y: points.map(notch => notch.changes) },
    { label: 'Cost', y: points.map(notch => notch.cost) },
  ];
  const cells = curves.slice(unit === null ? 1 : 0).map(curve => ({ ...curve, cell: grid.appendChild(element('figure')) }));
  const plots = cells.map(({ label, y, cell }) =>
    drawChart(
      cell,
      {
        title: `${label} against ${unit === null ? 'the number of changes' : 'the penalty'}`,
        x: axis,
        y: { label, log: false },
        lines: [{ name: label, x, y, style: isPath ? 'steps' : x.length > 40 ? 'solid' : 'points' }],
      },
      { height: 180, marked: () => at * notches[current].worth },
    ),
  );

  function describe() {
    const { stop, from, to } = notches[current];
    const suffix = stops[stop].unit ?? '';
    output.textContent =
      from === to
        ? stops[stop].label.replace(/^changes=/, '')
        : `${significant(at, 3)}${suffix} (the same from ${significant(from, 3)} to ${significant(to, 3)}${suffix})`;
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
    const wanted = stops[0].from * Math.exp((span * input.valueAsNumber) / PATH_STEPS);
    move(isPath ? notches.findLastIndex(notch => notch.from <= wanted) : input.valueAsNumber);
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
 * What one unit of a stop's penalty comes to for a series. A piece of a range has the penalty at its middle.
 * @param {Series} series @param {number} stop @param {Stop[]} stops
 */
function worthOf({ fits }, stop, stops) {
  const first = fits.find(fit => fit.stop === stop);
  return first ? first.penalty / Math.sqrt(stops[stop].from) / Math.sqrt(first.to) : 0;
}
