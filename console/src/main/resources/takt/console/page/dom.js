// Builds elements. Text always goes in as text: nothing in the page parses markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} name
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => void)>} attributes A function is a
 *   listener, under a name such as `onclick`.
 * @param {(Child | Child[])[]} children
 */
export function h(name, attributes = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(key.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(key, value === true ? '' : String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap((child) => (child ? [child] : [])));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves text that is unchanged alone, so that it can be selected.
 *
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Record<string, string | boolean | undefined>} attributes
 */
export function button(label, onclick, attributes = {}) {
  return h('button', { type: 'button', onclick, ...attributes }, label);
}

/**
 * Drops the second click of a double click, and the repeats of an Enter key that is held down. By then a confirmation
 * or another alarm's button may have come under the pointer or the focus.
 */
export function ignoreRepeatedPresses() {
  /** @param {Event} event */
  function drop(event) {
    event.preventDefault();
    event.stopPropagation();
  }

  const onButton = (/** @type {Event} */ event) =>
    event.composedPath().some((target) => target instanceof Element && target.matches('button, [role=button]'));
  document.addEventListener('click', (event) => event.detail > 1 && onButton(event) && drop(event), true);
  document.addEventListener('keydown', (event) => event.repeat && event.key === 'Enter' && drop(event), true);
}

/**
 * @param {string} page
 * @param {Record<string, string> | string[][]} query
 */
export function address(page, query = {}) {
  const text = new URLSearchParams(query).toString();
  return `#/${page}${text ? `?${text}` : ''}`;
}

/** @param {string} path */
export function tagLink(path, label = path) {
  return h('a', { href: address('tags', { select: path }), class: 'path' }, label);
}

/**
 * @param {string} title
 * @param {Child[]} tools
 * @param {(Child | Child[])[]} content
 */
export function card(title, tools, ...content) {
  return h(
    'section',
    { class: 'card', 'aria-label': title },
    h('header', {}, h('h2', {}, title), h('div', { class: 'tools' }, tools)),
    ...content,
  );
}

/** @param {string} text */
export function note(text) {
  return h('p', { class: 'note' }, text);
}

/**
 * @param {string[]} columns A name that ends with `#` is a column of numbers.
 * @param {(Child | Child[])[][]} rows
 */
export function table(columns, rows) {
  const kind = (/** @type {number} */ i) => (columns[i].endsWith('#') ? 'number' : undefined);
  const head = columns.map((name, i) => h('th', { scope: 'col', class: kind(i) }, name.replace(/#$/, '')));
  const body = rows.map((cells) =>
    h(
      'tr',
      {},
      cells.map((cell, i) => h('td', { class: kind(i) }, cell)),
    ),
  );
  return h('div', { class: 'scroll' }, h('table', {}, h('thead', {}, h('tr', {}, head)), h('tbody', {}, body)));
}

/** @param {[string, Child | Child[]][]} rows */
export function facts(rows) {
  return h(
    'dl',
    { class: 'facts' },
    rows.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, value)]),
  );
}

/**
 * Returns a function that redraws the element when it is given other data than the last time. The focus stays on the
 * control that has the same `data-key`.
 *
 * @template T
 * @param {HTMLElement} element
 * @param {(data: T) => Child | Child[]} draw
 * @returns {(data: T) => void}
 */
export function redrawing(element, draw) {
  let drawn = '';
  return (data) => {
    const text = JSON.stringify(data);
    if (text === drawn) return;
    drawn = text;
    const key = element.contains(document.activeElement) && document.activeElement?.getAttribute('data-key');
    fill(element, draw(data));
    if (key) /** @type {HTMLElement?} */ (element.querySelector(`[data-key="${CSS.escape(key)}"]`))?.focus();
  };
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function download(content, name) {
  const url = URL.createObjectURL(content);
  h('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
