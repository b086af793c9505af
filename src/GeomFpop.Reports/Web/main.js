// The entry point of a report's script. It reads the page's JSON and draws each block.

import { drawCharts } from './chart.js';
import { button, element, textOf } from './dom.js';
import { drawExplorer } from './explorer.js';
import { drawGenome } from './genome.js';
import { redrawPlots } from './plot.js';
import { makeTable } from './table.js';

/**
 * @param {HTMLElement} host It must already be on the page, so that a plot can measure it.
 * @param {Block} block
 */
function drawBlock(host, block) {
  switch (block.kind) {
    case 'Paragraph':
      return host.append(element('p', { class: block.tone === 'plain' ? false : `note ${block.tone}` }, block.text));
    case 'Tiles':
    case 'Facts':
      return host.append(
        element(
          'dl',
          { class: block.kind.toLowerCase() },
          ...block.items.map(({ name, value, tone }) =>
            element('div', { class: tone }, element('dt', {}, name), element('dd', {}, value)),
          ),
        ),
      );
    case 'Listing':
      return host.append(
        element(
          'details',
          { class: block.tone, open: block.tone !== 'plain' },
          element('summary', {}, block.title),
          element('ul', { tabindex: 0 }, ...block.lines.map(line => element('li', {}, line))),
        ),
      );
    case 'Table':
      return host.append(makeTable(block).node);
    case 'Charts':
      return drawCharts(host, block.panels);
    case 'Picture':
      return host.append(
        element(
          'figure',
          { class: 'picture' },
          element('img', { src: `data:image/svg+xml,${encodeURIComponent(block.svg)}`, alt: block.caption }),
          element('p', { class: 'quiet' }, block.caption),
        ),
      );
    case 'Genome':
      return drawGenome(host, block);
    case 'Explorer':
      return drawExplorer(host, block);
  }
}

/** Makes the button that switches between light and dark. Until it is pressed, the theme follows the system's. */
function themeButton() {
  const root = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const toggle = button('', () => apply(root.dataset.theme !== 'dark'));

  /** @param {boolean} isDark */
  function apply(isDark) {
    root.dataset.theme = isDark ? 'dark' : 'light';
    toggle.textContent = isDark ? 'Light theme' : 'Dark theme';
    redrawPlots();
  }

  system.addEventListener('change', () => apply(system.matches));
  apply(system.matches);
  return toggle;
}

/** @param {Page} page */
async function drawPage({ title, subtitle, sections }) {
  const main = element('main', {}, element('h1', {}, title), element('p', { class: 'quiet' }, subtitle));
  const links = sections.map((section, i) => element('a', { href: `#section-${i + 1}` }, section.title));
  document.getElementById('waiting')?.remove();
  document.body.append(
    element(
      'header',
      {},
      element('strong', {}, 'geomfpop'),
      element('nav', { 'aria-label': 'Sections' }, ...links),
      themeButton(),
    ),
    main,
    element(
      'footer',
      {},
      element(
        'details',
        {},
        element('summary', {}, 'The plots are drawn with uPlot, under the MIT licence'),
        element('pre', {}, textOf('licence')),
      ),
    ),
  );
  await Promise.all(
    sections.flatMap((section, i) => {
      const host = main.appendChild(element('section', { id: `section-${i + 1}` }, element('h2', {}, section.title)));
      return section.blocks.map(block => drawBlock(host.appendChild(element('div', { class: 'block' })), block));
    }),
  );

  // Tests and benchmarks wait for this attribute, which records when the first full frame was on the screen.
  requestAnimationFrame(() => setTimeout(() => (document.body.dataset.readyAfter = performance.now().toFixed(0))));
}

await drawPage(JSON.parse(textOf('page')));
