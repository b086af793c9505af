const DAY = 86_400_000;

/** @type {Map<number, Intl.NumberFormat>} */
const FORMATS = new Map();

/** @param {number} value @param {number} decimals The most to show. */
export function fixed(value, decimals) {
  if (!Number.isFinite(value)) return '–';
  if (decimals > 9 || Math.abs(value) >= 1e15) return Number(value.toPrecision(7)).toExponential().replace('-', '−');
  const digits = Math.max(0, decimals);
  const format = FORMATS.get(digits) ?? new Intl.NumberFormat('en-US', { maximumFractionDigits: digits });
  FORMATS.set(digits, format);
  return format.format(value).replace(/^-0$/, '0').replace('-', '−');
}

/** Shows all of the whole part, and at least some significant digits. @param {number} value */
export function significant(value, digits = 4) {
  const rounded = Math.abs(value) < 1 ? Number(value.toPrecision(digits)) : value;
  return fixed(rounded, value === 0 ? 0 : digits - 1 - Math.floor(Math.log10(Math.abs(value))));
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${fixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {Coordinates} coordinates */
export function isCalendar(coordinates) {
  return coordinates === 'date' || coordinates === 'dateTime';
}

/** A moment as 2024-01-31 14:05:09.250. The reader's time zone plays no part. @param {number} milliseconds */
export function moment(milliseconds) {
  return new Date(Math.round(milliseconds)).toISOString().slice(0, -1).replace('T', ' ');
}

/**
 * A position as its input had it. Years and other small numbers get no comma.
 * @param {number} at
 * @param {Coordinates} coordinates
 */
export function position(at, coordinates) {
  if (coordinates === 'date') return moment(at).slice(0, 10);
  if (coordinates === 'dateTime') return moment(at).replace(/\.000$/, '');
  if (coordinates === 'time') {
    return (
      String(Math.floor(at / 3_600_000)).padStart(2, '0') +
      moment(at % DAY)
        .slice(13)
        .replace(/\.000$/, '')
    );
  }
  return Math.abs(at) < 1e4 ? significant(at, 9).replace(',', '') : fixed(at, 6);
}

/**
 * Labels for a calendar axis. The day is named under the first tick, and wherever it changes.
 * @param {number[]} ticks
 * @param {number} step
 */
export function calendarLabels(ticks, step) {
  return ticks.map((tick, i) => {
    const text = moment(tick);
    if (step >= DAY) return text.slice(0, step >= 365 * DAY ? 4 : step >= 28 * DAY ? 7 : 10);
    const clock = text.slice(11, step >= 60_000 ? 16 : step >= 1000 ? 19 : 23);
    return i > 0 && moment(ticks[i - 1]).startsWith(text.slice(0, 10)) ? clock : `${clock}\n${text.slice(0, 10)}`;
  });
}

/** @param {number[]} ticks @param {number} step */
export function numberLabels(ticks, step) {
  const decimals = 1 - Math.floor(Math.log10(step));
  return ticks.map(tick => (tick !== 0 && step >= 1e7 ? Number(tick.toPrecision(12)).toExponential() : fixed(tick, decimals)));
}
