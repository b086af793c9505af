import { PositionAxis } from './axis.js';
import { changeTable } from './changes.js';
import { button, dropDown, element, legendKey } from './dom.js';
import { formatCount, formatFixed, formatSignificant } from './format.js';
import { Panel } from './panel.js';
import { destroyPlots, KEYS_HELP } from './plot.js';
import { ALL_SERIES, changesOf, fitAt, hasSegments, verdictOf } from './sample.js';
import { SegmentTable } from './segments.js';
import { drawSlider } from './slider.js';
import { Zoom } from './zoom.js';

const PANELS_AT_A_TIME = 6;

/** Shows a sample, or one of its chromosomes. The penalty and the method stay as they are from one sample to the next. */
export class Viewer {
  /**
   * @param {HTMLElement} host
   * @param {Explorer} explorer
   * @param {(series: number) => void} openSeries It is called with a series' index, or with ALL_SERIES.
   */
  constructor(host, { stops, methods, featured }, openSeries) {
    this.host = host;
    this.stops = stops;
    this.methods = methods;
    this.sliderPosition = featured;

    /** The index of a method, once the reader has chosen one. @type {number | undefined} */
    this.method = undefined;
    this.openSeries = openSeries;
  }

  /** Replaces what is shown. If a drop-down had the focus, its successor gets it. @param {Node[]} content */
  replace(...content) {
    const focused = this.host.contains(document.activeElement) ? document.activeElement?.ariaLabel : undefined;
    destroyPlots(this.host);
    this.host.replaceChildren(...content);
    [...this.host.querySelectorAll('select')].find(select => select.ariaLabel === focused)?.focus();
  }

  /** @param {string} name */
  showAbsent(name) {
    this.replace(
      element('h3', {}, name),
      element(
        'p',
        { class: 'note warning' },
        'This sample’s data is not in the report; the overview says why. --samples chooses whose data a report holds.',
      ),
    );
  }

  /** @param {Sample} sample @param {number} only The index of one of its series, or ALL_SERIES. */
  show(sample, only) {
    const series = only === ALL_SERIES ? sample.series : [sample.series[only]];
    const xAxis = new PositionAxis(series, sample.coordinates, sample.offset, sample.zone);
    const rowsOfColumn = sample.values / sample.columns.length;
    const margin = series.length === 1 ? (xAxis.to - xAxis.from) / 200 : 0;
    const narrowest = (xAxis.to - xAxis.from) / Math.max(4, 4 * rowsOfColumn);
    const zoom = new Zoom(xAxis.from - margin, xAxis.to + margin, narrowest);
    const method = this.method ?? series[0].fits[0].method;
    const currentFits = () => series.map(one => fitAt(one, this.sliderPosition, method));
    const summary = element('p', { class: 'summary', 'aria-live': 'polite' });
    const panels = element('div');
    const sweep = element('div');
    const segments = element('div', { class: 'segments' });
    const table = sample.fitted && new SegmentTable(segments, sample, series, currentFits);
    const total = currentFits().reduce((sum, fit) => sum + (fit?.changes ?? 0), 0);
    const changes = changeTable(sample, only, total, change => {
      const shift = xAxis.shifts[only === ALL_SERIES ? change.series : 0];
      const reach = Math.min(change.at - change.from, change.to - change.at);
      xAxis.marked = change.at + shift;
      zoom.show(xAxis.marked - Math.max(reach, 40 * narrowest), xAxis.marked + Math.max(reach, 40 * narrowest));
      for (const plot of plots) plot.redraw(false);
    });
    this.replace(
      element(
        'div',
        { class: 'bar-row' },
        element('h3', { class: 'name' }, sample.name),
        ...this.choosers(sample, only, method),
        zoom.buttons(),
      ),
      element('div', { class: 'bar-row' }, summary, ...legendOf(sample, series)),
      ...thinningNote(sample),
      panels,
      sweep,
      element('p', { class: 'quiet' }, KEYS_HELP),
      ...changes,
      ...(table ? [segments, ...intervalNote(sample)] : []),
    );

    /** @type {uPlot[]} */
    const plots = [];
    const more = button('', addPanels);
    function addPanels() {
      const { length } = sample.columns;
      const end = Math.min(length, Math.max(PANELS_AT_A_TIME, 4 * plots.length));
      more.remove();
      while (plots.length < end) {
        const panel = new Panel(sample, series, plots.length, xAxis, zoom, currentFits);
        plots.push(panel.mount(panels, panelHeight(length), plots.length === end - 1));
      }
      more.textContent = `Show more columns (${formatFixed(length - end, 0)} left)`;
      if (end < length) panels.append(more);
    }

    addPanels();
    table?.draw();
    summary.textContent = summaryOf(sample, series, currentFits());
    if (this.stops.length === 1 && this.stops[0].from === this.stops[0].to) return;

    // With many panels the slider goes first, so that it is in view together with some of them.
    if (sample.columns.length > 2) panels.before(sweep);
    drawSlider(sweep, this.stops, series, method, this.sliderPosition, position => {
      this.sliderPosition = position;
      summary.textContent = summaryOf(sample, series, currentFits());
      for (const plot of plots) plot.redraw(false);
      table?.draw();
    });
  }

  /** @param {Sample} sample @param {number} only @param {number} method */
  choosers(sample, only, method) {
    const chromosomes = dropDown('Chromosome', ['All', ...sample.series.map(one => one.name)], only + 1, i =>
      this.openSeries(i - 1),
    );
    const methods = dropDown('Method', this.methods, method, i => {
      this.method = i;
      this.show(sample, only);
    });
    return [...(sample.series.length > 1 ? [chromosomes.node] : []), ...(this.methods.length > 1 ? [methods.node] : [])];
  }
}

/** @param {number} columns */
function panelHeight(columns) {
  if (columns === 1) return 320;
  return columns <= 3 ? 210 : 140;
}

/** @param {Sample} sample @param {Series[]} series */
function legendOf({ fitted }, series) {
  const { line, band, interval, calls } = fitted?.legend ?? { line: 'Segment mean', calls: [] };
  const labelled = series.some(one => one.labels.length > 0)
    ? [
        legendKey('Labelled: no change', 'box', 'unchanged'),
        legendKey('Labelled: change', 'box', 'changed'),
        legendKey('Label error', 'frame', 'text'),
      ]
    : [];
  return [
    legendKey('Data', 'marker-0', calls.length > 0 ? 'faint-points' : 'points'),
    ...(calls.length > 0
      ? [...calls.map(call => legendKey(call, 'solid', `call-${call}`)), legendKey('focal', 'marker-0', 'text')]
      : [legendKey(line, 'solid', 'vermilion')]),
    ...(band ? [legendKey(band, 'band', 'vermilion')] : []),
    ...(interval ? [legendKey(interval, 'box', 'interval')] : []),
    ...labelled,
  ];
}

/** @param {Sample} sample */
function intervalNote({ fitted }) {
  const text =
    `The earliest and latest start give the ${fitted?.legend.interval}. ` +
    'It assumes that the change is real, that its neighbours are in the right places, and that the model suits the noise.';
  return fitted?.legend.interval ? [element('p', { class: 'quiet' }, text)] : [];
}

/** @param {Sample} sample */
function thinningNote({ kept, values }) {
  if (kept === values) return [];
  const text =
    `Thinned: ${formatFixed(kept, 0)} of ${formatFixed(values, 0)} values are drawn. ` +
    'They are the first, lowest, highest and last of each run of rows, so spikes survive and the noise looks wider.';
  return [element('p', { class: 'note warning' }, text)];
}

/** @param {Sample} sample @param {Series[]} series @param {(SliderFit | undefined)[]} current */
function summaryOf(sample, series, current) {
  const fits = current.filter(fit => fit !== undefined);
  if (fits.length === 0) return 'No result at this setting';
  const changes = fits.reduce((sum, fit) => sum + fit.changes, 0);
  const cost = fits.reduce((sum, fit) => sum + fit.cost, 0);
  const parts = [formatCount(changes, 'change'), `cost ${formatSignificant(cost, 5)}`];
  if (fits.length < series.length) parts.push(`no result for ${series.length - fits.length} series`);
  if (!fits.every(hasSegments)) return [...parts, 'this setting’s segments are not in the report'].join(' · ');
  const verdicts = current.flatMap((fit, s) =>
    fit ? series[s].labels.map(label => verdictOf(label, changesOf(sample, fit))) : [],
  );
  const errors = verdicts.filter(verdict => verdict !== 'right').length;
  if (verdicts.length > 0) parts.push(`${formatCount(errors, 'error')} in ${formatCount(verdicts.length, 'label')}`);
  return parts.join(' · ');
}
