import { channelsOf, colourOf, canvasOf } from './dom.js';
import { paintInside } from './plot.js';
import { firstWhere } from './search.js';

/** @import { PositionAxis } from './axis.js' */

/** The heat map's colours are full at this many times the distance from the neutral level to a threshold. */
export const SATURATION = 4;

// The palette runs from a full loss at 0, through neutral, to a full gain. Its last entry is for bins without data.
const NEUTRAL_SHADE = 127;
const NO_DATA_SHADE = 255;
const MOST_BORDERS = 100;

/** The cohort's heat map. It has a row for each profile, which is held as runs of bins that have one level. */
export class HeatMap {
  /** @param {Genome} genome @param {{ runs: Float64Array, ends: Float64Array, levels: Float64Array }} heat */
  constructor({ rules }, { runs, ends, levels }) {
    this.rules = rules;
    this.ends = ends;
    this.levels = levels;

    /** Where each row's runs start. */
    this.firstRuns = [0];
    for (const count of runs) this.firstRuns.push(this.firstRuns[this.firstRuns.length - 1] + count);
  }

  /** @param {number} row @param {number} bin */
  levelAt(row, bin) {
    const first = this.firstRuns[row];
    return this.levels[first + firstWhere(this.firstRuns[row + 1] - first, i => this.ends[first + i] > bin)];
  }

  /**
   * Paints the map, and the borders between chromosomes. Where rows are thinner than a pixel, the browser blends them.
   * @param {uPlot} plot
   * @param {(left: number) => number} binAt
   * @param {PositionAxis} xAxis
   */
  paint(plot, binAt, xAxis) {
    const rows = this.firstRuns.length - 1;
    const width = Math.max(1, Math.round(plot.bbox.width));
    const bins = Int32Array.from({ length: width }, (_, x) => binAt(x + 0.5));
    const palette = heatPalette();
    const image = new ImageData(width, rows);
    const pixels = new Uint32Array(image.data.buffer);
    for (let row = 0; row < rows; row++) {
      for (let run = this.firstRuns[row], from = 0; from < width; run++) {
        const to = firstWhere(width, x => bins[x] >= this.ends[run]);
        pixels.fill(palette[this.shadeOf(this.levels[run])], row * width + from, row * width + to);
        from = to;
      }
    }

    paintInside(plot, canvas => {
      canvas.imageSmoothingEnabled = rows > plot.bbox.height;
      canvas.imageSmoothingQuality = 'high';
      canvas.drawImage(canvasOf(image), plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
      canvas.fillStyle = colourOf('border');
      const borders = xAxis.visible(plot).slice(1);
      if (borders.length > MOST_BORDERS) return;
      for (const i of borders) {
        canvas.fillRect(Math.round(xAxis.pixels(plot, i)[0]), plot.bbox.top, uPlot.pxRatio, plot.bbox.height);
      }
    });
  }

  /** A level's index in the palette. @param {number} level */
  shadeOf(level) {
    if (Number.isNaN(level)) return NO_DATA_SHADE;
    const shades = (level - this.rules.neutral) * (NEUTRAL_SHADE / (SATURATION * this.rules.margin));
    return NEUTRAL_SHADE + Math.round(Math.max(-NEUTRAL_SHADE, Math.min(NEUTRAL_SHADE, shades)));
  }
}

/** The current theme's colour for each shade, as the four bytes of a pixel. */
function heatPalette() {
  const [loss, neutral, gain, none] = ['loss', 'neutral', 'gain', 'border'].map(channelsOf);
  const bytes = new Uint8ClampedArray(4 * 256).fill(255);
  for (let shade = 0; shade < NO_DATA_SHADE; shade++) {
    const full = shade < NEUTRAL_SHADE ? loss : gain;
    const steps = Math.abs(shade - NEUTRAL_SHADE);
    const colour = neutral.map((value, channel) => value + ((full[channel] - value) * steps) / NEUTRAL_SHADE);
    bytes.set(colour, 4 * shade);
  }
  bytes.set(none, 4 * NO_DATA_SHADE);
  return new Uint32Array(bytes.buffer);
}
