import { dropDown, element } from './dom.js';
import { formatFixed } from './format.js';
import { unpack } from './packs.js';
import { ALL_SERIES, loadSample } from './sample.js';
import { firstWhere } from './search.js';
import { makeTable } from './table.js';
import { Viewer } from './viewer.js';

/**
 * Draws the list of samples or of their series, and below it the one that is chosen.
 * @param {HTMLElement} host
 * @param {Explorer} explorer
 */
export async function drawExplorer(host, explorer) {
  // The index has a row for each series, and the rows of one sample follow each other.
  const next = await unpack(explorer.index);
  const [sampleOfRow, chromosomeOfRow, rows, changes, costs, errors] = Array.from({ length: 6 }, next);
  const firstRowOf = (/** @type {number} */ sample) => firstWhere(sampleOfRow.length, row => sampleOfRow[row] >= sample);
  const chromosomeOf = (/** @type {number} */ row) => explorer.chromosomes[chromosomeOfRow[row]];
  const drawn = new Map(explorer.drawn.map(entry => [entry.sample, entry]));
  const hasSeveralSeries = sampleOfRow.length > explorer.samples.length;
  const totals = [
    { title: 'Rows', values: rows },
    { title: 'Changes', values: changes },
    { title: 'Cost', values: costs },
    ...(errors.some(Number.isFinite) ? [{ title: 'Label errors', values: errors }] : []),
  ];

  const list = host.appendChild(element('div', { class: 'list' }));
  const view = host.appendChild(element('div', { class: 'viewer' }));
  let current = { sample: explorer.drawn[0]?.sample ?? 0, series: ALL_SERIES };
  let listsSeries = false;
  const viewer = new Viewer(view, explorer, series => void open(current.sample, series));
  const level = dropDown('List', ['Samples', 'Chromosomes'], 0, i => {
    listsSeries = i === 1;
    table = drawList();
    markCurrent();
    level.select.focus();
  });

  /** The list's columns of text, each with a function that gives its cell for a row of the index. */
  function textColumns() {
    /** @type {{ title: string, cellOf: (row: number) => TableCell }[]} */
    const columns = [{ title: 'Sample', cellOf: row => explorer.samples[sampleOfRow[row]] }];
    if (listsSeries || (!hasSeveralSeries && explorer.chromosomes.some(name => name !== null)))
      columns.push({ title: 'Chromosome', cellOf: chromosomeOf });
    if (drawn.size < explorer.samples.length)
      columns.push({ title: 'Data', cellOf: row => (drawn.has(sampleOfRow[row]) ? 'included' : 'left out') });
    return columns;
  }

  function drawList() {
    // A line of the list adds up a range of the index's rows.
    const ranges = listsSeries
      ? Array.from(sampleOfRow, (_, row) => [row, row + 1])
      : explorer.samples.map((_, sample) => [firstRowOf(sample), firstRowOf(sample + 1)]);
    const texts = textColumns();
    const cells = ranges.map(([from, to]) => [
      ...texts.map(({ cellOf }) => cellOf(from)),
      ...totals.map(({ values }) => totalOf(values, from, to)),
    ]);

    /** @type {TableColumn[]} */
    const columns = texts.map(({ title }) => ({ title, style: 'text' }));
    for (const { title } of totals) columns.push({ title, style: title === 'Changes' && cells.length > 1 ? 'bar' : 'number' });
    const made = makeTable({
      title: listsSeries ? 'Series' : 'Samples',
      pageSize: 8,
      tools: hasSeveralSeries ? [level.node] : [],
      rows: cells,
      columns,
      show(row, c) {
        const number = Number(cells[row][c]);
        return columns[c].title === 'Cost' && Math.abs(number) >= 1 ? formatFixed(number, 0) : undefined;
      },
      choose(row) {
        if (listsSeries) void open(sampleOfRow[row], row - firstRowOf(sampleOfRow[row]));
        else void open(row, ALL_SERIES);
      },
    });
    list.replaceChildren(made.node);
    return made;
  }

  function markCurrent() {
    if (!listsSeries) table.mark(current.sample);
    else table.mark(current.series === ALL_SERIES ? -1 : firstRowOf(current.sample) + current.series);
  }

  /** @param {number} sample @param {number} series Its index within the sample, or ALL_SERIES. */
  async function open(sample, series) {
    const wanted = { sample, series };
    current = wanted;
    markCurrent();
    const entry = drawn.get(sample);
    const name = explorer.samples[sample];
    if (!entry) {
      viewer.showAbsent(name);
      return;
    }

    const first = firstRowOf(sample);
    const chromosomes = Array.from({ length: firstRowOf(sample + 1) - first }, (_, i) => chromosomeOf(first + i) ?? '');
    const loaded = await loadSample(entry, name, chromosomes);

    // Another sample may have been chosen while this one was unpacked.
    if (wanted === current) viewer.show(loaded, series);
  }

  let table = drawList();
  list.hidden = sampleOfRow.length === 1;

  // The heat map sends this event.
  document.addEventListener('open-sample', async event => {
    if (event instanceof CustomEvent) await open(event.detail, ALL_SERIES);
    view.scrollIntoView();
    view.querySelector('select')?.focus({ preventScroll: true });
  });
  await open(current.sample, ALL_SERIES);
}

/**
 * Adds up a range of values, skipping NaN. It gives null if all are NaN.
 * @param {Float64Array} values
 * @param {number} from
 * @param {number} to
 */
function totalOf(values, from, to) {
  let total = null;
  for (let i = from; i < to; i++) {
    if (!Number.isNaN(values[i])) total = (total ?? 0) + values[i];
  }
  return total;
}
