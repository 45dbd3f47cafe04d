// Plots, on Chart.js.

// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000", "#999999"];
// Each level is thinner than the one under it, so that all show where they agree.
const LEVEL_STYLES = {
  float: { borderColor: "#9ecae9", borderWidth: 7, order: 4 },
  crossbar: { borderColor: "#0072b2", borderWidth: 1.2, order: 3 },
  fixed: { borderColor: "#e69f00", borderWidth: 2.6, order: 2 },
  rtl: { borderColor: "#000000", borderWidth: 1, borderDash: [4, 4], order: 1 },
};

Chart.defaults.animation = false;
Chart.defaults.color = "#39424e";
Chart.defaults.font.family = "system-ui, sans-serif";

/** @param {string} label @param {{x: number, y: number}[]} data @param {number} index Picks its colour. */
function series(label, data, index = 0, style = {}) {
  const colour = style.borderColor ?? COLOURS[index % COLOURS.length];
  const pointRadius = data.length > 60 ? 0 : 3;
  return { label, data, borderColor: colour, backgroundColor: colour, borderWidth: 2, pointRadius, ...style };
}

/** Spikes as upright strokes. @param {string} label @param {{x: number, y: number}[]} data */
function strokes(label, data, borderColor, borderWidth, order = 0) {
  const style = { borderColor, borderWidth, order, showLine: false, pointStyle: "line", rotation: 90, pointRadius: 3 };
  return series(label, data, 0, style);
}

/** @param {string} text Names the unit too. */
const axis = (text, options = {}) => ({ type: "linear", title: { display: true, text }, ...options });
const WHOLE = { ticks: { precision: 0 } };

/** A series with no label stays out of the legend. A backdrop is a canvas with a row for each x.
 * @param {object[]} datasets @param {object} x @param {object} y */
function plot(datasets, x, y, { type = "line", labels, indexAxis = "x", hasLegend = false, backdrop } = {}) {
  const canvas = element("canvas");
  const frame = element("div.plot", canvas);
  const named = datasets.filter((set) => set.label).length;
  const legend = {
    display: (hasLegend || named > 1) && named <= 12,
    labels: { boxWidth: 14, boxHeight: 3, filter: (item) => item.text, sort: (a, b) => a.datasetIndex - b.datasetIndex },
  };
  const options = {
    maintainAspectRatio: false,
    indexAxis,
    interaction: { mode: "nearest", intersect: false },
    scales: { x, y },
    plugins: { legend },
  };
  const paint = ({ ctx, chartArea: { left, bottom, width, height } }) => {
    ctx.save();
    ctx.imageSmoothingEnabled = false;
    ctx.transform(0, -height / backdrop.width, width / backdrop.height, 0, left, bottom);
    ctx.drawImage(backdrop, 0, 0);
    ctx.restore();
  };
  const plugins = backdrop ? [{ id: "backdrop", afterDraw: paint }] : [];
  // It takes its size from the page, so it waits until it is on it.
  queueMicrotask(() => canvas.isConnected && new Chart(canvas, { type, data: { labels, datasets }, options, plugins }));
  return frame;
}

const SHADES = [[20, 24, 82], [44, 98, 150], [42, 160, 140], [150, 205, 80], [252, 235, 90]];

/** @param {number} fraction From 0 to 1. @returns {number[]} Red, green and blue. */
function shade(fraction) {
  const place = Math.min(Math.max(fraction, 0), 1) * (SHADES.length - 1);
  const below = Math.min(Math.floor(place), SHADES.length - 2);
  return SHADES[below].map((part, index) => part + (place - below) * (SHADES[below + 1][index] - part));
}

/** @param {Packed} array @param {number} low @param {number} high @param {number} zoom */
function heatMap(array, low, high, zoom) {
  const { rows, columns } = array;
  const values = unpack(array);
  const pixels = new ImageData(columns, rows);
  values.forEach((value, index) => {
    const at = (index % rows) * columns + Math.floor(index / rows);
    pixels.data.set([...shade(high > low ? (value - low) / (high - low) : 0), 255], 4 * at);
  });
  const canvas = Object.assign(element("canvas"), { width: columns, height: rows });
  canvas.getContext("2d").putImageData(pixels, 0, 0);
  canvas.style.width = `${columns * zoom}px`;
  canvas.onmousemove = ({ offsetX, offsetY }) => {
    const [row, column] = [Math.min(offsetY / zoom, rows - 1), Math.min(offsetX / zoom, columns - 1)].map(Math.floor);
    canvas.title = `row ${row}, column ${column}: about ${number(values[column * rows + row] ?? low)}`;
  };
  return canvas;
}

/** @param {number} low @param {number} high @param {string} unit */
function colourScale(low, high, unit) {
  const bar = element("span.scale");
  bar.style.background = `linear-gradient(to right, ${SHADES.map((colour) => `rgb(${colour})`)})`;
  return element("p", `${number(low)} ${unit}`, bar, `${number(high)} ${unit}`);
}
