// Learning curves and sweeps.

/** @param {object[]} epochs @param {(epoch: object) => number} y */
const byEpoch = (epochs, y) => epochs.map((epoch, index) => ({ x: index + 1, y: y(epoch) }));

/** @param {string} title @param {object[]} epochs */
function validationCard(title, epochs) {
  const points = byEpoch(epochs, (epoch) => 100 * epoch.validation_accuracy);
  return "validation_accuracy" in epochs[0] && card(title, plot([series("", points)], axis("epoch", WHOLE), axis("validation accuracy (%)")));
}

/** @param {object[] | undefined} epochs */
function trainingCards(epochs) {
  if (!epochs?.[0] || !("loss" in epochs[0])) return [];
  const loss = plot([series("", byEpoch(epochs, (epoch) => epoch.loss))], axis("epoch", WHOLE), axis("mean loss (nats)"));
  return [card("Training loss", loss), validationCard("Accuracy in training", epochs)];
}

/** @param {object | undefined} learning */
function onlineCards(learning) {
  if (!learning) return [];
  const totals = [
    ["samples learnt from", learning.lessons],
    ["error events", learning.error_events],
    ["device writes", learning.device_writes],
    ["device pulses", learning.device_pulses],
    ["pulses on the most worn cell", learning.worst_cell_pulses],
    ["cells worn out", learning.worn_cells],
  ].filter(([, value]) => value !== undefined).map(([name, value]) => [name, count(value)]);
  if ("write_energy_uJ" in learning) totals.push(["write energy in the cells (µJ)", number(learning.write_energy_uJ)]);
  const cost = learning.write_cost;
  if (cost) totals.push(["writes with drivers and RAM, estimated (µJ a sample)", number(cost.energy_per_sample_uJ)]);
  if (cost?.carry_ram_bits) totals.push(["carry RAM (bits)", count(cost.carry_ram_bits)]);
  if (cost?.lifetime_samples) totals.push([`samples until a cell has had ${count(cost.endurance_pulses)} pulses`, count(Number(cost.lifetime_samples.toPrecision(2)))]);
  if ("accuracy_before" in learning) {
    totals.push(["accuracy undamaged", percent(learning.accuracy_undamaged)]);
    totals.push(["accuracy before retuning", percent(learning.accuracy_before)]);
  }

  const at = (writes, accuracy) => (accuracy === undefined ? [] : [{ x: writes, y: 100 * accuracy }]);
  const epochs = learning.epochs ?? [];
  const before = learning.accuracy_before ?? learning.without_plasticity?.accuracy;
  const tested = [...at(0, before), ...at(learning.device_writes, learning.accuracy)];
  const sets = [
    series("validation, after each epoch", epochs.flatMap((epoch) => at(epoch.device_writes, epoch.validation_accuracy))),
    series("test", tested, 1, { showLine: false, pointRadius: 5 }),
  ].filter((set) => set.data.length > 0);
  const writes = axis("device writes (count)", { min: 0, ticks: { format: { notation: "compact" } } });
  return [
    sets.length > 0 && card("Accuracy against writes", plot(sets, writes, axis("accuracy (%)"))),
    card("Online learning", table(["", "in all"], totals)),
    epochs.length > 1 && validationCard("Accuracy in online learning", epochs),
  ];
}

/** One axis runs along the plot, and each setting of the others is a line. @param {object} sweep */
function sweepPlot({ points }, key) {
  const text = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  const values = [...new Set(points.map((point) => point.settings[key] ?? ""))];
  const isNumeric = values.every((value) => typeof value === "number");
  const lines = new Map();
  for (const point of points) {
    const others = Object.entries(point.settings).filter(([name]) => name !== key);
    const name = others.map(([other, value]) => `${other} = ${text(value)}`).join(", ") || "accuracy";
    const value = point.settings[key] ?? "";
    lines.set(name, [...(lines.get(name) ?? []), { ...point, x: isNumeric ? value : text(value) }]);
  }
  const sets = [...lines].slice(0, 24).flatMap(([name, line], index) => {
    if (isNumeric) line.sort((a, b) => a.x - b.x);
    const at = (point, field) => ({ x: point.x, y: 100 * point[field] });
    const bars = line.flatMap((point) => [at(point, "ci95_low"), at(point, "ci95_high"), { x: point.x, y: null }]);
    return [
      series(name, line.map((point) => at(point, "accuracy")), index, { showLine: isNumeric }),
      series("", bars, index, { borderWidth: 1.2, pointStyle: "line", pointRadius: 5 }),
    ];
  });
  const x = axis(key ?? "", isNumeric ? { grace: "3%" } : { type: "category", offset: true });
  return [plot(sets, x, axis("accuracy (%)")), lines.size > 24 && note(`24 of ${lines.size} lines are shown.`)];
}

/** @param {object} sweep */
function sweepCard(sweep) {
  const keys = Object.keys(sweep.points[0]?.settings ?? {});
  return card(
    sweep.name,
    chooser("along", keys, (index) => sweepPlot(sweep, keys[index])),
    note(
      `The ${sweep.level} level, with ${count(sweep.chips)} chips of ${count(sweep.samples)} test samples at each point. `,
      `Bars are 95% intervals over ${sweep.interval_over}.`,
      sweep.points.length < sweep.count && ` ${sweep.points.length} of ${sweep.count} points are shown; points.csv has all.`,
    ),
  );
}
