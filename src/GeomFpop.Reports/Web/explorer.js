import { dropDown, element } from './dom.js';
import { fixed } from './format.js';
import { firstWhere, unpack } from './packs.js';
import { loadSample } from './sample.js';
import { makeTable } from './table.js';
import { Viewer } from './viewer.js';

/**
 * Draws the list of samples or of their series, and below it the one that is chosen.
 * @param {HTMLElement} host
 * @param {Explorer} explorer
 */
export async function drawExplorer(host, explorer) {
  const next = await unpack(explorer.index);
  const [samples, chromosomes, rows, changes, costs, errors] = Array.from({ length: 6 }, next);
  const firstOf = (/** @type {number} */ sample) => firstWhere(samples.length, row => samples[row] >= sample);
  const chromosomeOf = (/** @type {number} */ row) => explorer.chromosomes[chromosomes[row]];
  const drawn = new Map(explorer.drawn.map(entry => [entry.sample, entry]));
  const hasSeveralSeries = samples.length > explorer.samples.length;
  const figures = [
    { title: 'Rows', values: rows },
    { title: 'Changes', values: changes },
    { title: 'Cost', values: costs },
    ...(errors.some(Number.isFinite) ? [{ title: 'Label errors', values: errors }] : []),
  ];
  const isPartial = drawn.size < explorer.samples.length;

  const [list, view] = [
    host.appendChild(element('div', { class: 'list' })),
    host.appendChild(element('div', { class: 'viewer' })),
  ];
  let current = { sample: explorer.drawn[0]?.sample ?? 0, series: -1 };
  let listsSeries = false;
  const viewer = new Viewer(view, explorer, series => void open(current.sample, series));
  const level = dropDown('List', ['Samples', 'Chromosomes'], 0, i => {
    listsSeries = i === 1;
    table = drawList();
    markCurrent();
    level.select.focus();
  });

  function drawList() {
    const groups = listsSeries
      ? Array.from(samples, (_, row) => [row, row + 1])
      : explorer.samples.map((_, i) => [firstOf(i), firstOf(i + 1)]);
    const namesChromosome = listsSeries || (!hasSeveralSeries && explorer.chromosomes.some(name => name !== null));
    const texts = ['Sample', ...(namesChromosome ? ['Chromosome'] : []), ...(isPartial ? ['Data'] : [])];
    const cells = groups.map(([from, to]) => [
      explorer.samples[samples[from]],
      ...(namesChromosome ? [chromosomeOf(from)] : []),
      ...(isPartial ? [drawn.has(samples[from]) ? 'included' : 'left out'] : []),
      ...figures.map(({ values }) => totalOf(values, from, to)),
    ]);
    const made = makeTable({
      title: listsSeries ? 'Series' : 'Samples',
      pageSize: 8,
      tools: hasSeveralSeries ? [level.node] : [],
      rows: cells,
      columns: [...texts, ...figures.map(({ title }) => title)].map((title, c) => ({
        title,
        style: c < texts.length ? 'text' : title === 'Changes' && cells.length > 1 ? 'bar' : 'number',
      })),
      show: (row, c) =>
        c === texts.length + 2 && Math.abs(Number(cells[row][c])) >= 1 ? fixed(Number(cells[row][c]), 0) : undefined,
      choose: row => void (listsSeries ? open(samples[row], row - firstOf(samples[row])) : open(row, -1)),
    });
    list.replaceChildren(made.node);
    return made;
  }

  function markCurrent() {
    table.mark(!listsSeries ? current.sample : current.series < 0 ? -1 : firstOf(current.sample) + current.series);
  }

  /** @param {number} sample @param {number} series -1 for all. */
  async function open(sample, series) {
    current = { sample, series };
    const [wanted, entry, name] = [current, drawn.get(sample), explorer.samples[sample]];
    const names = Array.from(
      { length: firstOf(sample + 1) - firstOf(sample) },
      (_, i) => chromosomeOf(firstOf(sample) + i) ?? '',
    );
    markCurrent();
    const loaded = entry && (await loadSample(entry, name, names));

    // Another may have been chosen while this one was unpacked.
    if (wanted !== current) return;
    if (loaded) viewer.show(loaded, series);
    else viewer.showAbsent(name);
  }

  let table = drawList();
  list.hidden = samples.length === 1;
  document.addEventListener('open-sample', async event => {
    if (event instanceof CustomEvent) await open(event.detail, -1);
    view.scrollIntoView();
    view.querySelector('select')?.focus({ preventScroll: true });
  });
  await open(current.sample, -1);
}

/** Null if none of the values is a number. @param {Float64Array} values @param {number} from @param {number} to */
function totalOf(values, from, to) {
  let total = null;
  for (let i = from; i < to; i++) total = Number.isNaN(values[i]) ? total : (total ?? 0) + values[i];
  return total;
}
