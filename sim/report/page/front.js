// Accuracy against cost, for the points of a sweep or an exploration.

const COSTS = { energy_uJ: "energy for one inference (µJ)", area_mm2: "area (mm²)", latency_ms: "latency (ms)" };

/** @param {object[]} points @param {string} cost */
function frontPlot(points, cost) {
  const place = (point) => ({ x: point[cost], y: 100 * point.validation_accuracy });
  const front = [];
  for (const point of points.map(place).sort((a, b) => a.x - b.x || b.y - a.y)) {
    if (front.length === 0 || point.y > front.at(-1).y) front.push(point);
  }
  const dots = (label, wanted, borderColor, style) =>
    series(label, points.filter(wanted).map(place), 0, { showLine: false, pointRadius: 2.5, borderWidth: 0, borderColor, ...style });
  const sets = [
    series("front", front, 0, { stepped: "before", pointRadius: 0, order: 3 }),
    dots("designs", (point) => !point.meets_budget, "#999999", { order: 2 }),
    dots("within the budget", (point) => point.meets_budget, "#009e73", { order: 1 }),
    dots("chosen", (point) => point.is_chosen, "#d55e00", { pointRadius: 7, pointStyle: "rectRot" }),
  ];
  const costs = points.map((point) => point[cost]);
  const isWide = Math.max(...costs) > 10 * Math.min(...costs);
  // Designs that fail altogether would flatten the rest.
  const accuracies = points.map((point) => place(point).y).sort((a, b) => a - b);
  const floor = Math.floor(accuracies[Math.floor(accuracies.length / 2)] - 5);
  const y = axis("validation accuracy (%)", accuracies[0] < floor ? { min: floor } : {});
  return plot(sets.filter((set) => set.data.length > 0), axis(COSTS[cost], isWide ? { type: "logarithmic" } : {}), y);
}

/** @param {object} sweep */
function frontCards({ name, points, validation_samples }) {
  const costed = points.filter((point) => "energy_uJ" in point && "validation_accuracy" in point);
  if (costed.length === 0) return [];
  const costs = Object.keys(COSTS);
  const chosen = costed.find((point) => point.is_chosen);
  return [
    card(
      `${name}: the front`,
      chooser("against", costs, (index) => frontPlot(costed, costs[index])),
      note(`On ${count(validation_samples ?? 0)} validation samples. Costs are quick estimates for the digital design. Points far below the rest are cut off.`),
    ),
    chosen && card("The chosen design", table(["key", "value"], Object.entries(chosen.settings).map(([key, value]) => [key, String(value)]), [0, 1])),
  ];
}
