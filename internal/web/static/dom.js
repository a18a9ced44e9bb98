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
 * Shows an error, or none.
 * @param {unknown} [error]
 */
export function complain(error) {
  const alert = find("#error", HTMLElement);
  alert.textContent = error instanceof Error ? error.message : "";
  alert.hidden = !error;
}

/**
 * Wraps a task so that only one runs at a time. Calls that come meanwhile are
 * merged into one more run, so a drag never builds up a queue.
 * @param {() => Promise<void>} task
 * @returns {() => Promise<void>} a function that resolves when the task is up to date
 */
export function latest(task) {
  /** @type {Promise<void> | null} */
  let running = null;
  let again = false;
  const run = async () => {
    do {
      again = false;
      await task().catch(complain);
    } while (again);
    running = null;
  };
  return () => {
    again = true;
    return (running ??= run());
  };
}
