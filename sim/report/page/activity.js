// Membranes, spikes and probes over time.

/** @param {object} activity @param {object} layer */
function membraneCard({ step_ms, steps, stride, membrane_label }, layer) {
  const draw = (column) => {
    const sets = Object.entries(layer.traces).map(([level, array]) => {
      const values = unpack(array).subarray(column * array.rows, (column + 1) * array.rows);
      const points = Array.from(values, (y, row) => ({ x: (row * stride + 1) * step_ms, y }));
      return series(level === "rtl" ? "RTL" : level, points, 0, { ...LEVEL_STYLES[level], pointRadius: steps > 1 ? 0 : 3, borderJoinStyle: "round" });
    });
    return plot(sets, axis("time (ms)", { min: 0, max: steps * step_ms }), axis(membrane_label));
  };
  const { rows } = layer.traces.float;
  const voltages = unpack(layer.traces.float);
  const peaks = layer.traced.map((_, column) => Math.max(...voltages.subarray(column * rows, (column + 1) * rows)));
  return card(
    `Membrane, ${layer.name}`,
    chooser("neuron", layer.traced, draw, peaks.indexOf(Math.max(...peaks))),
    note("The watched neurons that rise the most, in the first sample.", stride > 1 && ` One step in ${stride} is drawn.`),
  );
}

/** @param {object} activity @param {object} layer */
function rasterCard({ step_ms, steps, spike_rule }, layer) {
  const rasters = Object.entries(layer.rasters);
  const sets = rasters.map(([level, { spikes }], index) => {
    const points = spikes.map(([step, y]) => ({ x: (step + 1) * step_ms, y }));
    return strokes(level, points, LEVEL_STYLES[level].borderColor, index === 0 ? 5 : 1.5, -index);
  });
  const shown = Math.min(...rasters.map(([, raster]) => raster.steps));
  const neurons = axis("neuron (index)", { min: -1, max: layer.size, ticks: { precision: 0, includeBounds: false } });
  const isSilent = sets.every((set) => set.data.length === 0);
  return card(
    `Spikes, ${layer.name}`,
    isSilent ? element("p", "No watched neuron spiked.") : plot(sets, axis("time (ms)", { min: 0, max: shown * step_ms }), neurons),
    note(`${count(layer.watched)} of ${count(layer.size)} neurons are watched. `, spike_rule, shown < steps && ` Only the first ${shown} steps are drawn.`),
  );
}

/** @param {object | undefined} activity */
const activityCards = (activity) => [
  ...(activity?.layers.flatMap((layer) => [membraneCard(activity, layer), rasterCard(activity, layer)]) ?? []),
  activity?.has_more_layers && note(`Only the first ${activity.layers.length} layers are shown.`),
];

/** @param {object} probes @param {number} first @param {number} last The samples to show. */
function probePlots(probes, first, last, choice) {
  const { stride, neurons, pre, post, series: recorded } = probes;
  const [[step_ms], [stepsEach]] = [probes.step_ms, probes.steps_per_sample];
  const rowsEach = stride > 1 ? 2 : 1;  // The lowest and the highest of each stride.
  const time = () => axis("time (ms)", { min: first * stepsEach * step_ms, max: (last + 1) * stepsEach * step_ms });
  const points = (array) => {
    const start = rowsEach * Math.floor((first * stepsEach) / stride);
    const values = unpack(array).subarray(start, rowsEach * Math.ceil(((last + 1) * stepsEach) / stride));
    return Array.from(values, (y, row) => ({ x: (Math.floor((start + row) / rowsEach) * stride + 1) * step_ms, y }));
  };
  const line = (name, index, label) => plot([series("", points(recorded[name][index]), 0, { borderWidth: 1.2, pointRadius: 0 })], time(), axis(label));
  const pick = (kind, options, draw) => chooser(kind, options, (index) => draw((choice[kind] = index)), choice[kind] ?? 0);

  const cards = [];
  if (neurons.length > 0) {
    const spikes = neurons.flatMap((neuron, index) => points(recorded.spikes[index]).filter(({ y }) => y > 0.5).map(({ x }) => ({ x, y: neuron })));
    cards.push(card("Membrane", pick("neuron", neurons, (index) => line("v_mV", index, "v (mV)"))));
    cards.push(card("Spikes", plot([strokes("", spikes, COLOURS[0], 1.5)], time(), axis("neuron (index)", { ...WHOLE, grace: 1 }))));
  }
  if (pre.length > 0) {
    const draw = (index) => [line("weight_uA", index, "weight (µA)"), recorded.resistance_ohm && line("resistance_ohm", index, "resistance (Ω)")];
    cards.push(wideCard("Synapse", pick("synapse", pre.map((from, index) => `${from} → ${post[index]}`), draw)));
  }
  return cards;
}

/** @param {object | undefined} probes */
function probeCards(probes) {
  if (!probes) return [];
  const [stepsEach] = probes.steps_per_sample;
  const samples = probes.steps / stepsEach;
  const shown = element("div.cards.wide");
  const choice = {};
  const inputs = [0, samples - 1].map((value) => Object.assign(element("input"), { type: "number", min: 0, max: samples - 1, value }));
  const draw = () => {
    const [first, last] = inputs.map((input) => Math.min(Math.max(Math.floor(input.value), 0), samples - 1));
    for (const canvas of shown.querySelectorAll("canvas")) Chart.getChart(canvas)?.destroy();
    shown.replaceChildren(...probePlots(probes, first, Math.max(first, last), choice));
  };
  for (const input of inputs) input.onchange = draw;
  draw();
  const controls = element("div.controls", element("label", "first sample ", inputs[0]), element("label", "last sample ", inputs[1]));
  const about = note(
    `Tests begin with sample ${count(probes.first_test_step[0] / stepsEach)}.`,
    probes.stride > 1 && ` The lowest and the highest of every ${probes.stride} steps are drawn; probes.npz has every step.`,
  );
  return [wideCard("Time", controls, about), shown];
}
