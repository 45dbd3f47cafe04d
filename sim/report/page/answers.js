// The three answers, and the figures behind them.

const DESIGNS = { analog: "analog", mixed_signal: "mixed-signal", digital: "digital" };

/** What online learning gave, wherever the command kept it. @param {object} results */
const learningOf = (results) => results.learn ?? ("lessons" in results ? results : undefined);

/** @param {object} data */
function verdictCard({ results, fits_core }) {
  const learning = learningOf(results);
  const checks = [
    learning?.cycles && { ...learning, work: `learning from ${count(learning.lockstep_samples)} samples` },
    results.verify && { ...results.verify, work: `${count(results.verify.samples)} whole samples` },
  ].filter(Boolean);
  const title = "Does the RTL match the model?";
  if (checks.length === 0) {
    const why = fits_core ? "Lockstep was not run." : "The core does not run this kind of network.";
    return card(title, element("div.big", "Not checked"), note(why));
  }
  const mismatch = checks.find((check) => check.first_mismatch)?.first_mismatch;
  if (!mismatch) {
    const lines = checks.map((check) => element("p", `No mismatch in ${count(check.cycles)} cycles, over ${check.work}.`));
    return card(title, element("div.big.pass", "PASS"), lines, note("Every port is compared on every clock edge."));
  }
  const { cycle, sample, step, layer, neuron, differences, reference, replay } = mismatch;
  return card(
    title,
    element("div.big.fail", "FAIL"),
    element("p", `Cycle ${count(cycle)}: sample ${sample}, step ${step}, layer ${layer}, neuron ${neuron}.`),
    table(["signal", reference, "RTL"], differences.map(({ signal, expected, rtl }) => [signal, expected, rtl])),
    replay && note("Replay: ", replay),
  );
}

/** @param {object} results */
function accuracyCard(results) {
  const title = "What accuracy does each level keep?";
  const learning = learningOf(results);
  const learnt = learning?.accuracy === undefined ? {} : { [learning.level]: learning.accuracy };
  const accuracy = typeof results.accuracy === "object" ? results.accuracy : learnt;
  const agreement = results.agreement_with_float;
  const levels = Object.keys({ ...accuracy, ...agreement });
  if (levels.length === 0) return card(title, element("div.big", "Not measured"), note("There are no labels."));
  const rows = levels.map((level) => [level, percent(accuracy[level]) || "no labels", percent(agreement?.[level])]);
  if (learning?.without_plasticity) rows.push(["no plasticity", percent(learning.without_plasticity.accuracy), ""]);
  if (learning?.cued) {
    rows.push([`from ${number(100 * learning.cued.cue)}% of the pixels`, percent(learning.cued.accuracy), ""]);
    if (learning.without_plasticity) rows.push(["the same, no plasticity", percent(learning.without_plasticity.cued.accuracy), ""]);
  }
  const kind = Object.keys(accuracy).length === 0 ? "" : results.tested_on ?? learning?.tested_on ?? "test";
  return card(
    title,
    table(["level", "accuracy", agreement ? "same as float" : ""], rows),
    note(`Measured on ${count(results.samples ?? learning.samples)} ${kind} samples.`, results.steps && " Each of their steps counts."),
  );
}

/** @param {object | undefined} cost */
function costCard(cost) {
  const title = "What does it cost?";
  if (!cost) return card(title, element("div.big", "Not costed"), note("A cost needs a network that the tiles hold, and no mismatch."));
  const rows = Object.keys(DESIGNS).filter((key) => cost[key]).map((key) => {
    const { area_mm2, power_mW, latency_ms, energy_uJ } = cost[key];
    return [DESIGNS[key], ...[area_mm2, power_mW, latency_ms, energy_uJ].map(number)];
  });
  return card(
    title,
    table(["design", "area (mm²)", "power (mW)", "latency (ms)", "energy (µJ)"], rows),
    note(
      `Estimated for one inference at ${cost.node_nm} nm, on ${cost.samples} samples of `,
      `${cost.input === "data" ? "test" : cost.input} input.`,
      cost.assumptions === "paper" && " The first two are as the paper assumes.",
      cost.digital?.energy_uJ_low && ` The digital design's energy may lie from ${number(cost.digital.energy_uJ_low)} to ${number(cost.digital.energy_uJ_high)} µJ.`,
    ),
    cost.digital?.core.meets_clock === false && element("p.fail", "The core does not meet its clock."),
  );
}

/** @param {object | undefined} cost */
function costCards(cost) {
  if (!cost) return [];
  const designs = Object.keys(DESIGNS).filter((key) => cost[key]);
  const parts = [...new Set(designs.flatMap((key) => Object.keys(cost[key].parts)))];
  const labels = designs.map((key) => DESIGNS[key]);
  const decade = (value) => (/^1\.0+e/.test(value.toExponential(6)) ? number(value) : null);
  const bars = (quantity, x, stacked) => {
    const sets = parts.map((part, index) => series(part, designs.map((key) => cost[key].parts[part]?.[quantity] || null), index, { borderWidth: 0, skipNull: true }));
    const used = sets.filter((set) => set.data.some(Boolean));
    return plot(used, { ...x, stacked }, { type: "category", stacked }, { type: "bar", labels, indexAxis: "y" });
  };
  const rows = designs.flatMap((key) =>
    Object.entries(cost[key].parts).map(([name, part]) => [DESIGNS[key], name, number(part.area_mm2), number(part.power_mW), number(part.energy_uJ), part.basis]),
  );
  return [
    card("Area", bars("area_mm2", axis("area (mm²)"), true)),
    card("Energy", bars("energy_uJ", axis("energy for one inference (µJ)", { type: "logarithmic", ticks: { callback: decade } }), false)),
    wideCard("Each part", table(["design", "part", "area (mm²)", "power (mW)", "energy (µJ)", "basis"], rows, [0, 1, 5])),
  ];
}

/** @param {number[][]} counts By label, and then by answer. @param {string[]} names @param {string} what */
function confusionTable(counts, names, what) {
  const heads = ["", ...counts[0].map((_, answer) => (answer < counts.length ? names[answer] ?? answer : "none"))];
  const matrix = table(heads, counts.map((row, label) => [element("b", names[label] ?? label), ...row]), []);
  matrix.classList.add("matrix");
  counts.forEach((row, label) => {
    const total = row.reduce((sum, cell) => sum + cell) || 1;
    row.forEach((cell, answer) => {
      const strength = Math.sqrt(cell / total);
      const { style } = matrix.rows[label + 1].cells[answer + 1];
      style.background = `rgb(${answer === label ? "0 114 178" : "213 94 0"} / ${strength})`;
      style.color = strength > 0.7 ? "white" : cell === 0 ? "#b5bcc5" : "";
    });
  });
  return [matrix, note(`${what}. A row is the true class, and a column the answer.`)];
}

/** @param {object} data */
function confusionCards({ results = {}, class_names }) {
  const learning = learningOf(results);
  const byLevel = learning?.confusion ? { [learning.level]: learning.confusion } : results.confusion ?? {};
  const levels = Object.keys(byLevel).filter((level) => byLevel[level].length > 0);
  if (levels.length === 0) return [];
  return [card("Confusion matrix", chooser("level", levels, (index) => confusionTable(byLevel[levels[index]], class_names, results.steps ? "Steps" : "Samples"), levels.length - 1))];
}

/** @param {object} data */
function signalCards({ results, activity }) {
  if (!results.signals) return [];
  const rows = results.signals.map(({ layer, signal, bits, step, lowest, highest, limit, saturations }) => [
    layer,
    signal.replace(/_(\w[AV])$/, " ($1)").replace("uA", "µA"),
    bits,
    ...[step, lowest, highest, limit, activity?.layers[layer]?.rms_errors?.[signal]].map(number),
    element(saturations > 0 ? "span.fail" : "span", count(saturations)),
  ]);
  const heads = ["layer", "signal", "bits", "step", "lowest", "highest", "limit", "rms error", "saturations"];
  const method = note(
    "Ranges are before clamping, over all the test samples. An error is that of fixed point against the crossbar level, ",
    "for the watched neurons in the first sample; a signal with no counterpart there has none.",
  );
  return [wideCard("Each signal in fixed point", table(heads, rows, [0, 1]), method)];
}
