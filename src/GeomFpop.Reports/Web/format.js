// Writes numbers, dates and positions as text. Times are in milliseconds.

export const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** @type {Map<number, Intl.NumberFormat>} */
const FORMATS = new Map();

/** @param {number} value @param {number} decimals The most decimals to show. */
export function formatFixed(value, decimals) {
  if (!Number.isFinite(value)) return '–';
  if (decimals > 9 || Math.abs(value) >= 1e15) return Number(value.toPrecision(7)).toExponential().replace('-', '−');
  const digits = Math.max(0, decimals);
  const format = FORMATS.get(digits) ?? new Intl.NumberFormat('en-US', { maximumFractionDigits: digits });
  FORMATS.set(digits, format);
  return format.format(value).replace(/^-0$/, '0').replace('-', '−');
}

/** Shows all of the whole part, and at least some significant digits. @param {number} value */
export function formatSignificant(value, digits = 4) {
  const rounded = Math.abs(value) < 1 ? Number(value.toPrecision(digits)) : value;
  return formatFixed(rounded, value === 0 ? 0 : digits - 1 - Math.floor(Math.log10(Math.abs(value))));
}

/** @param {number} count @param {string} noun */
export function formatCount(count, noun) {
  return `${formatFixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {Coordinates} coordinates */
export function isCalendar(coordinates) {
  return coordinates === 'date' || coordinates === 'dateTime';
}

/** Writes a date and time as 2024-01-31 14:05:09.250. The reader's time zone plays no part. @param {number} milliseconds */
export function formatDateTime(milliseconds) {
  return new Date(Math.round(milliseconds)).toISOString().slice(0, -1).replace('T', ' ');
}

/**
 * Writes a position as its input had it. Years and other small numbers get no comma.
 * @param {number} at
 * @param {Coordinates} coordinates
 */
export function formatPosition(at, coordinates) {
  if (coordinates === 'date') return formatDateTime(at).slice(0, 'yyyy-mm-dd'.length);
  if (coordinates === 'dateTime') return formatDateTime(at).replace(/\.000$/, '');
  if (coordinates === 'time') {
    // An elapsed time may have more than 24 hours, so its hours are not taken from a date.
    const hours = String(Math.floor(at / HOUR)).padStart(2, '0');
    const minutesAndSeconds = formatDateTime(at % DAY).slice('yyyy-mm-dd hh'.length);
    return hours + minutesAndSeconds.replace(/\.000$/, '');
  }
  return Math.abs(at) < 1e4 ? formatSignificant(at, 9).replace(',', '') : formatFixed(at, 6);
}

/**
 * Labels for a calendar axis. The day is named under the first tick, and wherever it changes.
 * @param {number[]} ticks
 * @param {number} step
 */
export function calendarLabels(ticks, step) {
  return ticks.map((tick, i) => {
    const text = formatDateTime(tick).slice(0, shownFields(step).length);
    if (step >= DAY) return text;
    const [day, clock] = text.split(' ');
    const isSameDay = i > 0 && formatDateTime(ticks[i - 1]).startsWith(day);
    return isSameDay ? clock : `${clock}\n${day}`;
  });
}

/** The fields of a date and time that are needed to tell ticks apart. @param {number} step */
function shownFields(step) {
  if (step >= 365 * DAY) return 'yyyy';
  if (step >= 28 * DAY) return 'yyyy-mm';
  if (step >= DAY) return 'yyyy-mm-dd';
  if (step >= MINUTE) return 'yyyy-mm-dd hh:mm';
  return step >= SECOND ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd hh:mm:ss.fff';
}

/** @param {number[]} ticks @param {number} step */
export function numberLabels(ticks, step) {
  const decimals = 1 - Math.floor(Math.log10(step));
  return ticks.map(tick =>
    tick !== 0 && step >= 1e7 ? Number(tick.toPrecision(12)).toExponential() : formatFixed(tick, decimals),
  );
}
