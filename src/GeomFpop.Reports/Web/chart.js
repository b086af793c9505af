import { colourOf, element, legendKey } from './dom.js';
import { numberLabels, formatSignificant } from './format.js';
import { mountPlot, paintInside, themedAxis } from './plot.js';

const UPLOT_LINEAR_SCALE = 1;
const UPLOT_LOG_SCALE = 3;
const HUES = ['blue', 'vermilion', 'green', 'purple', 'orange', 'sky', 'text'];
const DASHES = { solid: [], dashed: [6, 4], dotted: [2, 2] };

/** The markers are regular polygons: a disc, a square, a triangle and a diamond. A rotation of 1 turns one by a corner. */
const MARKERS = [
  { corners: 16, rotation: 0, radius: 3.5 },
  { corners: 4, rotation: 0.5, radius: 4.5 },
  { corners: 3, rotation: 0, radius: 5 },
  { corners: 4, rotation: 0, radius: 4.8 },
];

/** The steps between ticks that an axis of whole numbers may have. */
const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap(power => [1, 2, 5].map(digit => digit * 10 ** power));

/**
 * Draws charts in a grid.
 * @param {HTMLElement} host
 * @param {Chart[]} charts
 */
export function drawCharts(host, charts) {
  const names = [...new Set(charts.flatMap(chart => (chart.lines.length > 1 ? chart.lines.map(line => line.name) : [])))];
  const grid = host.appendChild(element('div', { class: 'charts' }));
  const cells = charts.map(() => grid.appendChild(element('figure')));
  for (const [i, chart] of charts.entries()) drawChart(cells[i], chart, { names, height: 280 });
}

/**
 * @param {HTMLElement} host
 * @param {Chart} chart
 * @param {object} options
 * @param {number} options.height
 * @param {string[]} [options.names] Lines get their hue and marker by their place in this list.
 * @param {() => number} [options.marked] An x to draw a line at.
 */
export function drawChart(host, chart, { height, names = chart.lines.map(line => line.name), marked }) {
  const lines = chart.lines.map(line => ({
    ...line,
    styleIndex: Math.max(0, names.indexOf(line.name)),
    ...drawablePoints(line, chart),
  }));
  host.append(
    element(
      'figcaption',
      {},
      element('h3', {}, chart.title),
      ...(lines.length > 1 ? lines.map(line => legendKey(line.name, keyShape(line), hueOf(line.styleIndex))) : []),
      ...(chart.band ? [legendKey(chart.band.label, 'box', 'band')] : []),
    ),
  );
  if (lines.every(line => line.x.length === 0)) {
    host.append(element('p', { class: 'quiet' }, 'There is nothing to draw.'));
    return undefined;
  }

  const data = uPlot.join(lines.map(line => [line.x, line.y]));
  const xs = Array.from(data[0]);
  const ys = lines.flatMap(line => line.y);
  return mountPlot(
    host,
    {
      height,
      scales: { x: scaleOf(chart.x, xs, 0), y: scaleOf(chart.y, ys, 0.06) },
      axes: [axisOf(chart.x, xs, { size: 26, space: 64 }), axisOf(chart.y, ys, { size: widthOfLabels, space: 32 })],
      series: [
        {},
        ...lines.map(line => ({
          stroke: () => colourOf(hueOf(line.styleIndex)),
          width: 2,
          spanGaps: true,
          points: { show: false },
          dash: DASHES[strokeOf(line)].map(length => length * uPlot.pxRatio),
          ...(line.style === 'steps' ? { paths: uPlot.paths.stepped?.({ align: 1 }) } : {}),
        })),
      ],
      hooks: {
        drawClear: [plot => chart.band && paintBand(plot, chart.band.from, chart.band.to, 'band')],
        draw: [
          plot => {
            if (marked) paintBand(plot, marked(), marked(), 'vermilion');
            for (const line of lines.filter(one => one.style === 'points')) paintMarkers(plot, line, hueOf(line.styleIndex));
          },
        ],
      },
    },
    data,
    {
      label: `${chart.title}: ${chart.y.label} against ${chart.x.label}`,
      readOut(plot, left) {
        const x = lines[0].style === 'steps' ? plot.posToVal(left, 'x') : xs[plot.posToIdx(left)];
        return [
          `${chart.x.label}: ${formatSignificant(x)}`,
          ...lines.flatMap(line => {
            const i = line.style === 'steps' ? line.x.findLastIndex(at => at <= x * (1 + 1e-9)) : line.x.indexOf(x);
            return i < 0 ? [] : [`${line.name}: ${formatSignificant(line.y[i])}`];
          }),
        ];
      },
      onKey(plot, key) {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const { left = -1 } = plot.cursor;
        const x = step ? xs[left < 0 ? 0 : plot.posToIdx(left) + step] : undefined;
        if (x !== undefined) plot.setCursor({ left: Math.max(0, plot.valToPos(x, 'x')), top: 20 });
        return Boolean(step);
      },
    },
  );
}

/** @param {number} styleIndex */
function hueOf(styleIndex) {
  return HUES[styleIndex % HUES.length];
}

/** Steps have no markers, so they are told apart by dashes as well as hue. @param {ChartLine & { styleIndex: number }} line */
function strokeOf({ style, styleIndex }) {
  if (style === 'steps') return /** @type {const} */ (['solid', 'dashed', 'dotted'])[styleIndex % 3];
  return style === 'dashed' ? 'dashed' : 'solid';
}

/** @param {ChartLine & { styleIndex: number }} line */
function keyShape(line) {
  return line.style === 'points' ? `marker-${line.styleIndex % MARKERS.length}` : strokeOf(line);
}

/**
 * The points that the axes can show, by rising x.
 * @param {ChartLine} line
 * @param {Chart} chart
 */
function drawablePoints({ x, y }, chart) {
  const kept = x
    .map((at, i) => [at ?? NaN, y[i] ?? NaN])
    .filter(([at, value]) => (chart.x.log ? at > 0 : !Number.isNaN(at)) && (chart.y.log ? value > 0 : !Number.isNaN(value)))
    .toSorted((a, b) => a[0] - b[0]);
  return { x: kept.map(point => point[0]), y: kept.map(point => point[1]) };
}

/** @param {ChartAxis} axis @param {number[]} values @param {number} margin A share of the range. @returns {uPlot.Scale} */
function scaleOf({ log }, values, margin) {
  const [toScale, fromScale] = log ? [Math.log, Math.exp] : [Number, Number];
  const least = toScale(values.reduce((a, b) => Math.min(a, b)));
  const high = toScale(values.reduce((a, b) => Math.max(a, b)));

  // A linear axis with a margin starts at 0 if the values come near it.
  const startsAtZero = !log && (least === 0 || (margin > 0 && least > 0 && least < high / 2));
  const low = startsAtZero ? 0 : least;
  const room = high > low ? margin * (high - low) : 1;
  return {
    time: false,
    distr: log ? UPLOT_LOG_SCALE : UPLOT_LINEAR_SCALE,
    range: () => [fromScale(startsAtZero ? 0 : low - room), fromScale(high + room)],
  };
}

/** @param {ChartAxis} axis @param {number[]} values @param {uPlot.Axis} own */
function axisOf({ label, log }, values, own) {
  return themedAxis(
    log
      ? {
          ...own,
          label,
          splits: (_plot, _axis, from, to) => logTicks(from, to),
          filter: (_plot, ticks) => ticks,
          values: (_plot, ticks) => logLabels(ticks),
        }
      : {
          ...own,
          label,
          values: (_plot, ticks, _axis, _space, step) => numberLabels(ticks, step),
          ...(values.every(value => Number.isInteger(value) && value < 1e9) ? { incrs: WHOLE_STEPS } : {}),
        },
  );
}

/** The leading digits of a log axis' ticks. A longer axis has fewer in each decade. @param {number} decades */
function leadingDigits(decades) {
  if (decades > 2.7) return [1];
  return decades > 1 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
}

/**
 * A log axis' ticks. Over less than half a decade they are evenly spaced.
 * @param {number} from
 * @param {number} to
 */
function logTicks(from, to) {
  const decades = Math.log10(to / from);
  if (decades < 0.5) {
    const step = 10 ** Math.floor(Math.log10((to - from) / 2));
    const stride = step * Math.ceil((to - from) / step / 8);
    return Array.from({ length: 9 }, (_, i) => (Math.ceil(from / stride) + i) * stride).filter(tick => tick <= to);
  }
  const digits = leadingDigits(decades);
  const ticks = [];
  for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to) + 1e-9; power += Math.ceil(decades / 8)) {
    ticks.push(...digits.map(digit => Number(`${digit}e${power}`)));
  }
  return ticks.filter(tick => tick >= from * (1 - 1e-9) && tick <= to * (1 + 1e-9));
}

/** One axis has one notation: plain numbers, or else powers of ten. @param {number[]} ticks */
function logLabels(ticks) {
  if (ticks.every(tick => tick >= 1e-3 && tick < 1e5)) return ticks.map(tick => formatSignificant(tick, 6));
  return ticks.map(tick => {
    const [digits, power] = tick.toExponential(5).split('e').map(Number);
    const raised = String(power).replace(/./g, character => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(character)] ?? '⁻');
    return `${digits === 1 ? '' : `${digits}×`}10${raised}`;
  });
}

/** @param {uPlot} _plot @param {string[] | null} labels */
function widthOfLabels(_plot, labels) {
  return 16 + 7 * Math.max(2, ...(labels ?? []).map(label => label.length));
}

/** @param {uPlot} plot @param {number} from @param {number} to @param {string} colour */
function paintBand(plot, from, to, colour) {
  const left = plot.valToPos(from, 'x', true) - uPlot.pxRatio;
  const right = plot.valToPos(to, 'x', true) + uPlot.pxRatio;
  paintInside(plot, canvas => {
    canvas.fillStyle = colourOf(colour);
    canvas.fillRect(left, plot.bbox.top, right - left, plot.bbox.height);
  });
}

/**
 * @param {uPlot} plot
 * @param {{ x: number[], y: number[], styleIndex: number }} line
 * @param {string} hue
 */
function paintMarkers(plot, { x, y, styleIndex }, hue) {
  const { corners, rotation, radius } = MARKERS[styleIndex % MARKERS.length];
  const size = radius * uPlot.pxRatio;
  plot.ctx.fillStyle = colourOf(hue);
  x.forEach((at, i) => {
    plot.ctx.beginPath();
    for (let corner = 0; corner < corners; corner++) {
      const angle = (2 * Math.PI * (corner + rotation)) / corners;
      plot.ctx.lineTo(
        plot.valToPos(at, 'x', true) + size * Math.sin(angle),
        plot.valToPos(y[i], 'y', true) - size * Math.cos(angle),
      );
    }
    plot.ctx.fill();
  });
}
