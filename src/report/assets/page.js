// The page reads well without this. It adds the search, the filters, and unfolding for print.
/* global document, addEventListener, location */

/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => [...document.querySelectorAll(selector)];
const [form] = all('form');
const [search, statusChoice, tagChoice, shown] = /** @type {HTMLInputElement[]} */ (
  all('#search, #status, #tag, #shown')
);
const [articles, sections] = [all('article'), all('.feature, .rule')];

/** @type {Map<Element, string>} */
const texts = new Map();

/** A scenario is found by its own text, and by the headings, descriptions and backgrounds above it. @type {(part: Element | null) => string} */
function textOf(part) {
  if (!part) return '';
  if (!texts.has(part)) {
    const own = part.matches('article')
      ? [part]
      : [...part.children].filter((child) => !child.matches('article, section'));
    const text = own.map((child) => child.textContent).join(' ');
    texts.set(part, `${text.toLowerCase()} ${textOf(part.parentElement.closest('section'))}`);
  }
  return texts.get(part);
}

/** @type {() => void} */
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (list, choice) => !choice.value || list.split(' ').includes(choice.value);
  for (const article of articles) {
    const { statuses, tags } = article.dataset;
    article.hidden = !(
      has(statuses, statusChoice) &&
      has(tags, tagChoice) &&
      words.every((word) => textOf(article).includes(word))
    );
  }
  for (const section of sections) section.hidden = !section.querySelector('article:not([hidden])');
  const count = articles.filter(({ hidden }) => !hidden).length;
  const isFiltered = words.length > 0 || statusChoice.value || tagChoice.value;
  shown.value = !isFiltered ? '' : count === 0 ? 'Nothing matches' : `${count} of ${articles.length} shown`;
}

/** A link must reach its scenario, even one that a filter hides. @type {(hash: string) => void} */
function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (!target?.hidden) return;
  search.value = statusChoice.value = tagChoice.value = '';
  filter();
  target.scrollIntoView();
}

form.hidden = false;
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
addEventListener('hashchange', () => reveal(location.hash));
addEventListener('click', ({ target }) => reveal(target.closest('a[href^="#"]')?.hash ?? ''));
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target.matches('input, select')) return;
  event.preventDefault();
  search.focus();
});

/** @type {HTMLElement[]} */
let folded = [];
addEventListener('beforeprint', () => (folded = all('details:not([open])')).forEach((part) => (part.open = true)));
addEventListener('afterprint', () => folded.forEach((part) => (part.open = false)));
