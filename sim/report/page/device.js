// The page of a fit, and that of a device's report.

const DIRECTIONS = { up: "SET", down: "RESET" };
const DOTS = { showLine: false, pointRadius: 1.5, borderWidth: 0, order: 2 };
const LINE = { pointRadius: 0, order: 1 };
const DASHED = { pointRadius: 0, borderWidth: 1, borderDash: [4, 3], order: 1 };

/** @param {number[][]} rows @param {(row: number[]) => number} y */
const pointsOf = (rows, y) => rows.map((row) => ({ x: row[0], y: y(row) }));
/** @param {number | null | undefined} value */
const figure = (value) => (value === null || value === undefined ? "" : number(Number(value.toPrecision(3))));

/** Each row is an x, a reading and the model. @param {number[][][]} curves @param {string} dots What the readings are. */
function readingsPlot(curves, x, y, dots, line = "model") {
  const sets = curves.flatMap((rows, index) => [
    series(index === 0 && dots, pointsOf(rows, (row) => row[1]), 0, { ...DOTS, pointRadius: rows.length > 100 ? 1.5 : 3 }),
    series(index === 0 && line, pointsOf(rows, (row) => row[2]), 1, LINE),
  ]);
  return plot(sets, x, y);
}

/** Each row is a state, a mean and a deviation. @param {number[][]} rows */
const meanAndSpread = (label, rows, index) => [
  series(label, pointsOf(rows, (row) => row[1]), index, LINE),
  ...[-1, 1].map((side) => series("", pointsOf(rows, (row) => row[1] + side * row[2]), index, DASHED)),
];

/** @param {object} plots */
function curveCards({ trains, ramp, amplitudes, steps, measured_steps: measured, sweeps, relaxation }) {
  const conductance = axis("conductance (µS)");
  const stepSeries = (name, index) => [
    ...(measured?.[name] ? [series(`${DIRECTIONS[name]}, measured`, pointsOf(measured[name], (row) => row[1]), 0, { ...DOTS, borderColor: ["#9ecae9", "#f3d08a"][index] })] : []),
    ...meanAndSpread(`${DIRECTIONS[name]}, model`, steps[name], 3 * index),
  ];
  const byAge = (column) => relaxation.map(({ age_s, changes }, index) => series(`${number(age_s)} s`, pointsOf(changes, (row) => row[column]), index));
  const written = axis("conductance as written (µS)");
  return [
    trains?.length > 0 && card("Pulse trains", readingsPlot(trains, axis("pulse", WHOLE), conductance, "measured"), note("The model starts at each train's first reading, and then runs freely.")),
    ramp && card("Pulses up and down", readingsPlot([ramp], axis("pulse", WHOLE), conductance, "one simulated cell", "without noise")),
    amplitudes && card("Amplitudes", readingsPlot([amplitudes.toSorted((a, b) => a[0] - b[0])], axis("pulse (V)"), axis("conductance after it (µS)"), "measured")),
    steps && card("One pulse's step", plot(Object.keys(DIRECTIONS).flatMap(stepSeries), conductance, axis("step (µS)")), note("Dashes are one deviation of the write. Measured steps have the noise of two reads too.")),
    sweeps && card("I-V", readingsPlot(sweeps, axis("voltage (V)"), axis("current (A)", { type: "logarithmic", ticks: { callback: (value) => (Number.isInteger(Math.log10(value)) ? value.toExponential() : "") } }), "measured")),
    relaxation?.length > 0 && card("Relaxation: mean", plot(byAge(1), written, axis("change (µS)"), { hasLegend: true })),
    relaxation?.length > 0 && card("Relaxation: spread", plot(byAge(2), written, axis("deviation (µS)"), { hasLegend: true })),
  ];
}

/** @param {object} data */
function figuresCard(data) {
  const heads = ["device", "range (µS)", "states up", "states down", "asymmetry", "cycle noise up", "cycle noise down", "read noise (µS)", "spread of steps", "spread of range"];
  const keys = ["states_up", "states_down", "asymmetry", "cycle_noise_up", "cycle_noise_down", "read_noise_uS", "device_variation", "range_variation"];
  const row = (name, own) => [name, own.g_min_uS === null ? "" : `${figure(own.g_min_uS)} to ${figure(own.g_max_uS)}`, ...keys.map((key) => figure(own[key]))];
  const presets = (data.presets ?? []).filter(({ name }) => name !== data.device);
  return wideCard(
    data.presets ? "Beside the presets" : "Figures",
    table(heads, [row(element("b", data.device), data), ...presets.map((preset) => row(preset.name, preset))]),
    note("States are the range over the mean step in its middle half. Cycle noise is a step's deviation over its mean. The spreads are between cells."),
  );
}

/** @param {object | undefined} heldOut */
function heldOutCard(heldOut) {
  const rowsOf = (name, bands) =>
    bands.map((band) => [name, `${figure(band.low_uS)} to ${figure(band.high_uS)}`, count(band.count), ...["measured_mean_uS", "model_mean_uS", "measured_deviation_uS", "model_deviation_uS"].map((key) => figure(band[key]))]);
  const rows = [
    ...Object.entries(DIRECTIONS).flatMap(([key, name]) => rowsOf(name, heldOut?.[key] ?? [])),
    ...(heldOut?.relaxation ?? []).flatMap(({ age_s, bands }) => rowsOf(`after ${number(age_s)} s`, bands)),
  ];
  return rows.length > 0 && wideCard("Changes that were held out of the fit", table(["", "band (µS)", "count", "mean (µS)", "model's", "deviation (µS)", "model's"], rows));
}

/** @param {object[]} runs */
function updateTable(runs) {
  const row = (name, cell) => [name, ...runs.map(cell)];
  return table(["", ...runs.map((run) => run.update)], [
    row("bits for a weight", (run) => count(run.carry_bits)),
    row("accuracy", (run) => percent(run.accuracy)),
    row("worst cell's pulses", (run) => count(run.worst_cell_pulses)),
    row("writes (µJ a sample)", (run) => number(run.write_cost.energy_per_sample_uJ)),
    row("lifetime (samples)", ({ write_cost }) => (write_cost.lifetime_samples ? count(Number(write_cost.lifetime_samples.toPrecision(2))) : "no wear")),
  ]);
}

/** @param {object} data */
function accuracyCards(data) {
  const points = (gain) => `${gain >= 0 ? "+" : "−"}${Math.abs(100 * gain).toFixed(2)}`;
  const inference = card(
    "Inference",
    element("div.big", percent(data.inference_accuracy)),
    element("p", `With ideal weights: ${percent(data.float_accuracy)}.`),
    note(`Simulated: ${data.network} at the crossbar level, on ${count(data.samples)} test samples, as the mean of ${data.chips} chips.`),
    data.by_age && table(["age (s)", "accuracy"], data.by_age.map(({ age_s, accuracy }) => [number(age_s), percent(accuracy)])),
  );
  const learning = card(
    "Learning",
    data.learning ? [
      element("div.big", percent(data.learning_accuracy)),
      element("p", `Before it: ${percent(data.learning.accuracy_before)}. Undamaged: ${percent(data.learning.accuracy_undamaged)}.`),
      updateTable([data.learning, data.learning.without_carries]),
      note(
        `Simulated: one chip with stuck and drifted cells, retuned on ${count(data.learning.lessons)} samples with the device's whole pulses. `,
        `Its pairs start at ${number(data.learning.symmetry_point_uS)} µS. The energy is an estimate, and the lifetime is the worst cell's, to ${count(data.learning.write_cost.endurance_pulses)} pulses.`,
      ),
    ] : note("Not simulated; see the warning."),
  );
  const gains = card(
    "What to improve first",
    table(["if this alone were ideal", "accuracy", "gain (points)"], data.gains.map(({ property, accuracy, gain }) => [property, percent(accuracy), points(gain)])),
    note("Ideal steps are a write that hits any target at once. Gains of a few tenths of a point are within the scatter between chips."),
  );
  return element("div.answers", inference, learning, gains);
}

/** @param {object} data */
function build(data) {
  const verdict = data.verdict && wideCard("Verdict", element(`div.big.${data.verdict === "poor" ? "fail" : "pass"}`, data.verdict), data.reasons.map((reason) => element("p", `${reason[0].toUpperCase()}${reason.slice(1)}.`)));
  document.title = `${data.device} · Neuristor`;
  document.body.append(
    element("header", element("h1", data.device), note(`The model is ${data.model}. Made by Neuristor ${data.version}.`), data.warnings.map((text) => element("p.warning", element("b", "Warning: "), text))),
    element("main", data.gains && accuracyCards(data), element("h2", "The cell"), element("div.cards", verdict, figuresCard(data), curveCards(data.plots), heldOutCard(data.held_out))),
  );
}

build(JSON.parse(document.getElementById("data").textContent));
