import { button, element } from './dom.js';
import { formatFixed, formatSignificant } from './format.js';

const COLLATOR = new Intl.Collator('en', { numeric: true });

/**
 * Gives the function from a cell to the length of its bar, between 0 and 1, or null for a column without bars.
 * A logarithmic scale starts at a tenth of the least value, so that every bar can be seen.
 * @param {TableColumn} column @param {number} c @param {TableCell[][]} rows
 * @returns {((value: number) => number) | null}
 */
function barScale({ style }, c, rows) {
  if (style !== 'bar' && style !== 'logBar') return null;
  const values = rows.map(row => Number(row[c])).filter(value => value > 0);
  const greatest = values.reduce((most, value) => Math.max(most, value), 0);
  if (style === 'bar') return value => value / (greatest || 1);
  const start = values.reduce((least, value) => Math.min(least, value), greatest) / 10;
  return value => (value > 0 ? Math.log(value / start) / Math.log(greatest / start) : 0);
}

/**
 * A sortable table. A long one gets a search box and pages, so that it costs the same however many rows it has.
 * @param {object} options
 * @param {string} options.title
 * @param {TableColumn[]} options.columns
 * @param {TableCell[][]} options.rows
 * @param {number} [options.pageSize]
 * @param {(row: number, column: number) => string | undefined} [options.show] A cell's text, if not the usual one.
 * @param {(row: number) => void} [options.choose] If it is given, each row's first cell is a button that calls it.
 * @param {Node[]} [options.tools] Controls to put beside the search box.
 */
export function makeTable({ title, columns, rows, pageSize = 20, show, choose, tools = [] }) {
  let order = rows.map((_, i) => i);
  let matching = order;
  let page = 0;
  let chosen = -1;
  let sortedBy = -1;
  let direction = 1;
  const bars = columns.map((column, c) => barScale(column, c, rows));
  const body = element('tbody');
  const range = element('span', { 'aria-live': 'polite' });
  const search = element('input', { type: 'search', placeholder: 'Search', 'aria-label': `Search: ${title}` });
  const previousPage = button('‹', () => showPage(page - 1), 'Previous page');
  const nextPage = button('›', () => showPage(page + 1), 'Next page');
  const headings = columns.map((column, c) =>
    element(
      'th',
      { scope: 'col', class: bars[c] ? 'bar' : column.style },
      button(column.title, () => sort(c)),
    ),
  );

  /** @param {number} row @param {number} c */
  function textAt(row, c) {
    const cell = rows[row][c];
    return show?.(row, c) ?? (typeof cell === 'number' ? formatSignificant(cell) : (cell ?? '–'));
  }

  /** @param {number} row */
  function drawRow(row) {
    const line = element(
      'tr',
      { 'aria-current': row === chosen && 'true', 'data-row': row },
      ...columns.map((column, c) => {
        const text = textAt(row, c);
        const share = bars[c] && `--share: ${100 * bars[c](Number(rows[row][c]))}%`;
        return element(
          'td',
          { class: share ? 'bar' : column.style, style: share ?? false, title: text.length > 24 && text },
          choose && c === 0 ? element('button', { type: 'button' }, text) : text,
        );
      }),
    );
    if (choose) line.addEventListener('click', () => choose(row));
    return line;
  }

  /** @param {number} to */
  function showPage(to) {
    page = to;
    const visible = matching.slice(page * pageSize, (page + 1) * pageSize);
    body.replaceChildren(...visible.map(drawRow));
    const first = formatFixed(page * pageSize + 1, 0);
    const last = formatFixed(page * pageSize + visible.length, 0);
    range.textContent = matching.length === 0 ? 'Nothing matches' : `${first}–${last} of ${formatFixed(matching.length, 0)}`;
    previousPage.disabled = page === 0;
    nextPage.disabled = (page + 1) * pageSize >= matching.length;
  }

  /** Keeps the rows that have every word of the search in one of their text cells. */
  function filter() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    matching = order.filter(row =>
      words.every(word => rows[row].some(cell => typeof cell === 'string' && cell.toLowerCase().includes(word))),
    );
    showPage(0);
  }

  /** Sorts by a column, or reverses it. Numbers start with the greatest, and empty cells come last. @param {number} c */
  function sort(c) {
    const firstDirection = columns[c].style === 'text' ? 1 : -1;
    direction = sortedBy === c ? -direction : firstDirection;
    sortedBy = c;
    order = order.toSorted((i, j) => {
      const a = rows[i][c];
      const b = rows[j][c];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : COLLATOR.compare(String(a), String(b)));
    });
    for (const heading of headings) heading.ariaSort = null;
    headings[c].ariaSort = direction > 0 ? 'ascending' : 'descending';
    filter();
  }

  /** Marks a row, and turns to its page. @param {number} row */
  function mark(row) {
    chosen = row;
    const place = matching.indexOf(row);
    if (place >= 0 && Math.floor(place / pageSize) !== page) showPage(Math.floor(place / pageSize));
    for (const line of body.rows) line.ariaCurrent = line.dataset.row === String(row) ? 'true' : null;
  }

  search.addEventListener('input', filter);
  body.addEventListener('keydown', event => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const row = event.target instanceof Element ? event.target.closest('tr')?.dataset.row : undefined;
    const next = step && row ? matching[matching.indexOf(Number(row)) + step] : undefined;
    if (next === undefined) return;
    event.preventDefault();
    mark(next);
    choose?.(next);
    body.rows[matching.indexOf(next) % pageSize].querySelector('button')?.focus();
  });
  showPage(0);
  const isLong = rows.length > pageSize;
  const node = element(
    'div',
    { class: choose ? 'table choosable' : 'table' },
    element(
      'div',
      { class: 'bar-row' },
      element('h3', {}, title),
      ...tools,
      ...(isLong || (choose && rows.length > 1) ? [search] : []),
      ...(isLong ? [element('span', { class: 'pager' }, range, previousPage, nextPage)] : []),
    ),
    element(
      'div',
      { class: 'scroll' },
      element('table', { 'aria-label': title }, element('thead', {}, element('tr', {}, ...headings)), body),
    ),
  );
  return { node, mark };
}
