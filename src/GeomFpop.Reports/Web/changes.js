// The table of a sample's changes. Choosing a row shows that change in the plots.

import { element } from './dom.js';
import { formatSignificant } from './format.js';
import { ALL_SERIES } from './sample.js';
import { makeTable } from './table.js';

/**
 * @param {Sample} sample
 * @param {number} only The index of the series that is shown, or ALL_SERIES.
 * @param {number} total How many changes the shown series have. The page may hold only the first.
 * @param {(change: ShownChange) => void} showChange
 * @returns {HTMLElement[]}
 */
export function changeTable(sample, only, total, showChange) {
  if (!sample.changes) return [];
  if (total === 0) return [element('p', { class: 'changes' }, 'No change found.')];
  const changes = sample.changes.filter(change => only === ALL_SERIES || change.series === only);

  /** @type {[string, TableColumn['style'], (change: ShownChange) => TableCell | undefined][]} */
  const all = [
    ['Start', 'text', change => change.places[0]],
    ['Chromosome', 'text', change => (sample.series.length > 1 ? sample.series[change.series].name : null)],
    ['Earliest', 'text', change => change.places[1]],
    ['Latest', 'text', change => change.places[2]],
    ['Column', 'text', change => (sample.columns.length > 1 ? change.column : null)],
    ['What', 'text', change => change.what],
    ['Before', 'number', change => change.numbers[0]],
    ['After', 'number', change => change.numbers[1]],
    ['Size', 'number', change => change.numbers[2]],
    ['Percent', 'number', change => change.numbers[3]],
    ['Also', 'text', change => change.also],
  ];
  const columns = all.filter(([, , cell]) => changes.some(change => (cell(change) ?? null) !== null));
  const rows = changes.map(change => columns.map(([, , cell]) => cell(change) ?? null));
  const table = makeTable({
    title: 'Changes',
    pageSize: 10,
    columns: columns.map(([title, style]) => ({ title, style })),
    rows,
    show(row, c) {
      // A value far from 0 gets the digits that show its change.
      const [before, , size] = changes[row].numbers;
      const digits = Math.min(12, 3 + Math.ceil(Math.log10(Math.abs(Number(before) / Number(size)))));
      const cell = rows[row][c];
      const isValue = columns[c][0] === 'Before' || columns[c][0] === 'After';
      return isValue && typeof cell === 'number' && digits > 4 ? formatSignificant(cell, digits) : undefined;
    },
    choose(row) {
      table.mark(row);
      showChange(changes[row]);
    },
  });
  const rest = changes.length < total ? ' Only the first changes are listed; --list-changes writes them all.' : '';
  return [
    element('div', { class: 'changes' }, table.node, element('p', { class: 'quiet' }, `Choose a change to see it.${rest}`)),
  ];
}
