import { channelsOf, colourOf, sheetOf } from './dom.js';
import { firstWhere } from './packs.js';
import { paintInside } from './plot.js';

/** @import { Strip } from './strip.js' */

/** The heat map's colours are full at this many times the distance from the neutral level to a threshold. */
export const SATURATION = 4;

/** A row for each profile, held as runs of bins with one level. */
export class HeatMap {
  /** @param {Genome} genome @param {{ runs: Float64Array, ends: Float64Array, levels: Float64Array }} heat */
  constructor({ rules }, { runs, ends, levels }) {
    this.rules = rules;
    this.ends = ends;
    this.levels = levels;

    /** Where each row's runs start. */
    this.firsts = [0];
    for (const count of runs) this.firsts.push(this.firsts[this.firsts.length - 1] + count);
  }

  /** @param {number} row @param {number} bin */
  levelAt(row, bin) {
    const first = this.firsts[row];
    return this.levels[first + firstWhere(this.firsts[row + 1] - first, i => this.ends[first + i] > bin)];
  }

  /**
   * Where rows are thinner than a pixel, the browser blends them.
   * @param {uPlot} plot
   * @param {(left: number) => number} binAt
   * @param {Strip} strip
   */
  paint(plot, binAt, strip) {
    const [rows, width] = [this.firsts.length - 1, Math.max(1, Math.round(plot.bbox.width))];
    const bins = Int32Array.from({ length: width }, (_, x) => binAt(x + 0.5));
    const palette = heatPalette();
    const image = new ImageData(width, rows);
    const pixels = new Uint32Array(image.data.buffer);
    const [neutral, shadesOfUnit] = [this.rules.neutral, 127 / (SATURATION * this.rules.margin)];
    for (let row = 0; row < rows; row++) {
      for (let run = this.firsts[row], x = 0; x < width; run++) {
        const [from, level] = [x, this.levels[run]];
        x = firstWhere(width, i => bins[i] >= this.ends[run]);
        const shade = Number.isNaN(level)
          ? 255
          : 127 + Math.round(Math.max(-127, Math.min(127, (level - neutral) * shadesOfUnit)));
        pixels.fill(palette[shade], row * width + from, row * width + x);
      }
    }

    paintInside(plot, canvas => {
      canvas.imageSmoothingEnabled = rows > plot.bbox.height;
      canvas.imageSmoothingQuality = 'high';
      canvas.drawImage(sheetOf(image), plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
      canvas.fillStyle = colourOf('border');
      const borders = strip.visible(plot).slice(1);
      for (const i of borders.length > 100 ? [] : borders) {
        canvas.fillRect(Math.round(strip.pixels(plot, i)[0]), plot.bbox.top, uPlot.pxRatio, plot.bbox.height);
      }
    });
  }
}

/** 255 shades from a loss through neutral to a gain, and last the colour of no data. */
function heatPalette() {
  const [loss, neutral, gain, none] = ['loss', 'neutral', 'gain', 'border'].map(channelsOf);
  const bytes = new Uint8ClampedArray(4 * 256).fill(255);
  for (let shade = 0; shade < 255; shade++) {
    const end = shade < 127 ? loss : gain;
    bytes.set(
      neutral.map((value, channel) => value + ((end[channel] - value) * Math.abs(shade - 127)) / 127),
      4 * shade,
    );
  }
  bytes.set(none, 4 * 255);
  return new Uint32Array(bytes.buffer);
}
