import { channelsOf, colourOf, canvasOf } from './dom.js';

/** Past this many, discs are slow to draw and hide one another. */
const MOST_DISCS = 6000;
const ALPHA_OF_ONE_POINT = 125;

/**
 * Paints a cloud of points.
 * @param {uPlot} plot
 * @param {number} count
 * @param {string} colour The name of a colour of the theme.
 * @param {(put: (x: number, y: number) => void) => void} eachPoint Gives the points in the canvas' pixels. A NaN is skipped.
 */
export function paintPoints({ ctx: canvas, bbox }, count, colour, eachPoint) {
  if (count > MOST_DISCS) {
    canvas.drawImage(densityCanvas(bbox, colour, eachPoint), Math.round(bbox.left), Math.round(bbox.top));
    return;
  }
  const [radius, opacity] = count < 800 ? [2.4, 0.75] : [1.5, 0.6];
  canvas.fillStyle = colourOf(colour);
  canvas.globalAlpha = opacity;
  eachPoint((x, y) => {
    canvas.beginPath();
    canvas.arc(x, y, radius * uPlot.pxRatio, 0, 2 * Math.PI);
    canvas.fill();
  });
}

/**
 * Counts the points over each pixel. A lone point stays plainly visible, and more points make the colour stronger.
 * @param {uPlot.BBox} area
 * @param {string} colour
 * @param {(put: (x: number, y: number) => void) => void} eachPoint
 */
function densityCanvas(area, colour, eachPoint) {
  const width = Math.ceil(area.width) || 1;
  const height = Math.ceil(area.height) || 1;
  const size = Math.round(2 * uPlot.pxRatio);
  const counts = new Uint32Array(width * height);
  eachPoint((x, y) => {
    const left = Math.round(x - area.left - size / 2);
    const top = Math.round(y - area.top - size / 2);
    for (let row = Math.max(0, top); row < Math.min(height, top + size); row++) {
      for (let column = Math.max(0, left); column < Math.min(width, left + size); column++) counts[row * width + column]++;
    }
  });
  const greatest = counts.reduce((most, count) => Math.max(most, count), 2);
  const image = new ImageData(width, height);
  const channels = channelsOf(colour);
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    image.data.set(channels, 4 * i);
    image.data[4 * i + 3] = ALPHA_OF_ONE_POINT + ((255 - ALPHA_OF_ONE_POINT) * Math.log(counts[i])) / Math.log(greatest);
  }
  return canvasOf(image);
}
