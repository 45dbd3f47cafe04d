// Elements and numbers. All text goes in as text nodes, so nothing that a user names is markup.

/** @typedef {Node | string | number | null | undefined | false} Child */

/** @param {string} tag Its classes follow, after dots. @param {...(Child | Child[])} children */
function element(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = document.createElement(name);
  made.classList.add(...classes);
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

/** @param {string} title @param {...(Child | Child[])} children */
const card = (title, ...children) => element("div.card", element("h3", title), ...children);
/** @param {string} title @param {...(Child | Child[])} children */
const wideCard = (title, ...children) => element("div.card.wide", element("h3", title), ...children);
/** @param {...Child} text */
const note = (...text) => element("p.note", ...text);

/** @param {string[]} heads @param {Child[][]} rows @param {number[]} left The columns of text. */
function table(heads, rows, left = [0]) {
  const line = (tag, cells) =>
    element("tr", cells.map((cell, column) => element(left.includes(column) ? `${tag}.left` : tag, cell)));
  return element("table", line("th", heads), rows.map((row) => line("td", row)));
}

/** Shows draw(index) for the option that is chosen.
 * @param {string} label @param {Child[]} options @param {(index: number) => Child | Child[]} draw */
function chooser(label, options, draw, first = 0) {
  const select = element("select", options.map((option) => element("option", option)));
  const shown = element("div");
  select.selectedIndex = first;
  select.onchange = () => {
    for (const canvas of shown.querySelectorAll("canvas")) Chart.getChart(canvas)?.destroy();
    shown.replaceChildren(element("div", draw(select.selectedIndex)));
  };
  select.onchange();
  return element("div", options.length > 1 && element("label.controls", label, select), shown);
}

/** @param {number | undefined} fraction */
const percent = (fraction) => (fraction === undefined ? "" : `${(100 * fraction).toFixed(2)}%`);
/** @param {number} whole */
const count = (whole) => whole.toLocaleString("en-US");
/** To four digits. @param {number | undefined} value */
function number(value) {
  if (value === undefined) return "";
  const rounded = Number(value.toPrecision(4));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential(2) : String(rounded);
}

/** @typedef {{rows: number, columns: number, low: number, high: number, bytes: number, codes: string}} Packed */

/** Column after column. @param {Packed} array @returns {Float64Array} */
function unpack({ rows, columns, low, high, bytes, codes }) {
  const raw = atob(codes);
  const step = (high - low) / (256 ** bytes - 1);
  const code = (at) => raw.charCodeAt(at) + (bytes > 1 ? 256 * raw.charCodeAt(at + 1) : 0);
  return Float64Array.from({ length: rows * columns }, (_, index) => low + step * code(index * bytes));
}
