// Small tools for the document. Text always enters it as text, never as markup.

/**
 * Returns the element of a selector, which must be there.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Shows a picture that the server drew.
 * @param {Element} holder
 * @param {string} svg
 */
export function draw(holder, svg) {
  holder.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
}

/**
 * Returns how far across a picture a pointer is, in the picture's own units.
 * @param {Element} holder
 * @param {PointerEvent} event
 * @returns {number}
 */
export function across(holder, event) {
  const box = holder.getBoundingClientRect();
  const width = holder.querySelector("svg")?.viewBox.baseVal.width ?? box.width;
  return ((event.clientX - box.left) / box.width) * width;
}

/**
 * Shows an error, or none. Work that was called off is no error.
 * @param {unknown} [error]
 */
export function complain(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  const alert = find("#error", HTMLElement);
  alert.textContent = error instanceof Error ? error.message : "";
  alert.hidden = !error;
}

/**
 * @param {string} selector
 * @param {...(Node | string)} children
 */
export function fill(selector, ...children) {
  find(selector, HTMLElement).replaceChildren(...children);
}

/**
 * Replaces the controls in a holder, and keeps the focus where it was.
 * @param {Element} holder
 * @param {...Node} children
 */
export function refill(holder, ...children) {
  const controls = () => [...holder.querySelectorAll("input, select, button")];
  const focused = controls().findIndex((element) => element === document.activeElement);
  holder.replaceChildren(...children);
  const again = controls()[focused];
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  if (again instanceof HTMLInputElement) again.select();
}

/**
 * Makes an element of a picture.
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {SVGElementTagNameMap[K]}
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  element.append(...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}
