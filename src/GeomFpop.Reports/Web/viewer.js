import { button, dropDown, element, legendKey } from './dom.js';
import { counted, fixed, significant } from './format.js';
import { Panel } from './panel.js';
import { destroyPlots, KEYS_HELP, Zoom } from './plot.js';
import { changesOf, fitAt, verdictOf } from './sample.js';
import { drawSlider } from './slider.js';
import { Strip } from './strip.js';

const PANELS_AT_A_TIME = 6;

/** Shows a sample, or one of its chromosomes. The penalty and the method stay as they are from one sample to the next. */
export class Viewer {
  /** @param {HTMLElement} host @param {Explorer} explorer @param {(series: number) => void} openSeries Takes -1 for all. */
  constructor(host, { stops, methods, featured }, openSeries) {
    this.host = host;
    this.stops = stops;
    this.methods = methods;
    this.choice = featured;
    this.method = -1;
    this.openSeries = openSeries;
  }

  /** @param {Node[]} content */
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

  /** @param {Sample} sample @param {number} only One of its series, or -1 for all. */
  show(sample, only) {
    const series = only < 0 ? sample.series : [sample.series[only]];
    const strip = new Strip(series, sample.coordinates);
    const rowsOfColumn = sample.values / sample.columns.length;
    const margin = series.length === 1 ? (strip.to - strip.from) / 200 : 0;
    const zoom = new Zoom(strip.from - margin, strip.to + margin, (strip.to - strip.from) / Math.max(4, 4 * rowsOfColumn));
    const method = this.method >= 0 ? this.method : series[0].fits[0].method;
    const currentFits = () => series.map(one => fitAt(one, this.choice, method));
    const [summary, panels, sweep] = [element('p', { class: 'summary', 'aria-live': 'polite' }), element('div'), element('div')];
    this.replace(
      element(
        'div',
        { class: 'bar-row' },
        element('h3', { class: 'name' }, sample.name),
        ...this.choosers(sample, only, method),
        zoom.buttons(),
      ),
      element('div', { class: 'bar-row' }, summary, ...legendOf(series)),
      ...thinningNote(sample),
      panels,
      sweep,
      element('p', { class: 'quiet' }, KEYS_HELP),
    );

    /** @type {uPlot[]} */
    const plots = [];
    const more = button('', addPanels);
    function addPanels() {
      const { length } = sample.columns;
      const end = Math.min(length, Math.max(PANELS_AT_A_TIME, 4 * plots.length));
      more.remove();
      while (plots.length < end) {
        const panel = new Panel(sample, series, plots.length, strip, zoom, currentFits);
        plots.push(panel.mount(panels, length === 1 ? 320 : length <= 3 ? 210 : 140, plots.length === end - 1));
      }
      more.textContent = `Show more columns (${fixed(length - end, 0)} left)`;
      if (end < length) panels.append(more);
    }

    addPanels();
    summary.textContent = summaryOf(sample, series, currentFits());
    if (this.stops.length === 1 && this.stops[0].from === this.stops[0].to) return;

    // With many panels the slider goes first, so that it is in view together with some of them.
    if (sample.columns.length > 2) panels.before(sweep);
    drawSlider(sweep, this.stops, series, method, this.choice, choice => {
      this.choice = choice;
      summary.textContent = summaryOf(sample, series, currentFits());
      for (const plot of plots) plot.redraw(false);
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

/** @param {Series[]} series */
function legendOf(series) {
  const labelled = series.some(one => one.labels.length > 0)
    ? [
        legendKey('Labelled: no change', 'box', 'unchanged'),
        legendKey('Labelled: change', 'box', 'changed'),
        legendKey('Label error', 'frame', 'text'),
      ]
    : [];
  return [legendKey('Data', 'marker-0', 'points'), legendKey('Segment mean', 'solid', 'vermilion'), ...labelled];
}

/** @param {Sample} sample */
function thinningNote({ kept, values }) {
  return kept === values
    ? []
    : [
        element(
          'p',
          { class: 'note warning' },
          `Thinned: ${fixed(kept, 0)} of ${fixed(values, 0)} values are drawn. ` +
            'They are the first, lowest, highest and last of each run of rows, so spikes survive and the noise looks wider.',
        ),
      ];
}

/** @param {Sample} sample @param {Series[]} series @param {(Fit | undefined)[]} current */
function summaryOf(sample, series, current) {
  const fits = current.filter(fit => fit !== undefined);
  if (fits.length === 0) return 'No result at this setting';
  const parts = [
    counted(
      fits.reduce((sum, fit) => sum + fit.changes, 0),
      'change',
    ),
    `cost ${significant(
      fits.reduce((sum, fit) => sum + fit.cost, 0),
      5,
    )}`,
  ];
  if (fits.length < series.length) parts.push(`no result for ${series.length - fits.length} series`);
  if (fits.some(fit => fit.first < 0)) return [...parts, 'this setting’s segments are not in the report'].join(' · ');
  const verdicts = current.flatMap((fit, s) =>
    fit ? series[s].labels.map(label => verdictOf(label, changesOf(sample, fit))) : [],
  );
  if (verdicts.length > 0)
    parts.push(
      `${counted(verdicts.filter(verdict => verdict !== 'right').length, 'error')} in ${counted(verdicts.length, 'label')}`,
    );
  return parts.join(' · ');
}
