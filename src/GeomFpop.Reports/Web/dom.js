// Builds the page's elements, and reads the theme's colours from page.css.

/**
 * Makes an element. Strings become text nodes, so nothing that a user named is ever read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} attributes An attribute whose value is false is left out.
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) made.setAttribute(name, String(value));
  }
  made.append(...children);
  return made;
}

/** @param {string} text @param {() => void} action @param {string} label What a screen reader says. */
export function button(text, action, label = text) {
  const made = element('button', { type: 'button', 'aria-label': label !== text && label }, text);
  made.addEventListener('click', action);
  return made;
}

/** @param {string} label @param {string[]} options @param {number} chosen @param {(index: number) => void} action */
export function dropDown(label, options, chosen, action) {
  const select = element('select', { 'aria-label': label }, ...options.map(option => element('option', {}, option)));
  select.selectedIndex = chosen;
  select.addEventListener('change', () => action(select.selectedIndex));
  return { node: element('label', {}, label, select), select };
}

/** @param {string} text @param {string} shape A class of page.css. @param {string} colour A variable of page.css. */
export function legendKey(text, shape, colour) {
  return element('span', { class: 'key' }, element('i', { class: shape, style: `--key: var(--${colour})` }), text);
}

/** The current theme's value of a variable of page.css. @param {string} name */
export function colourOf(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** A colour of page.css as its red, green and blue from 0 to 255. @param {string} name */
export function channelsOf(name) {
  return [1, 3, 5].map(at => Number.parseInt(colourOf(name).slice(at, at + 2), 16));
}

/** Puts an image on a canvas of its own, which another canvas can then blend and scale. @param {ImageData} image */
export function canvasOf(image) {
  const canvas = element('canvas', { width: image.width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** @param {string} id */
export function textOf(id) {
  return document.getElementById(id)?.textContent ?? '';
}
