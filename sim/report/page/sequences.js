// A signal in time, over its true classes and each level's answers.

const MOST_CURVES = 8;

/** Each stretch of steps that have one class. @param {number[]} classes */
function stretches(classes) {
  const starts = [...classes.keys()].filter((step) => step === 0 || classes[step] !== classes[step - 1]);
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? classes.length, answer: classes[start] }));
}

/** A few inputs are curves, one above another. Many are a picture. @param {Packed} signal */
function signalPlot(signal, x, y) {
  const { rows, columns, low, high } = signal;
  if (columns > MOST_CURVES) {
    const frame = plot([], x, axis("input", { ...y, min: 0, max: columns, ...WHOLE }), { backdrop: heatMap(signal, low, high, 1) });
    return [frame, colourScale(low, high, "")];
  }
  const values = unpack(signal);
  const reach = Math.max(-low, high) || 1;
  const curves = Array.from({ length: columns }, (_, input) => {
    const points = Array.from(values.subarray(input * rows, (input + 1) * rows), (value, step) => ({ x: step, y: input + (0.45 * value) / reach }));
    return series("", points, 0, { borderColor: "#39424e", borderWidth: 1, pointRadius: 0, stepped: true });
  });
  const ticks = { callback: (value) => (Number.isInteger(value) ? value : null), stepSize: 0.5 };
  return [plot(curves, x, axis("input", { ...y, min: -0.5, max: columns - 0.5, ticks }))];
}

/** @param {Object<string, number[]>} classes By whose they are. @param {string[]} names */
function classPlot(classes, names, x, y) {
  const bars = Object.entries(classes).flatMap(([whose, own]) => stretches(own).map((stretch) => ({ ...stretch, whose })));
  const answers = [...new Set(bars.map((bar) => bar.answer))].filter((answer) => answer >= 0).sort((a, b) => a - b);
  const sets = answers.map((answer, index) => {
    const points = bars.filter((bar) => bar.answer === answer).map(({ start, end, whose }) => ({ x: [start, end], y: whose }));
    return series(`class ${names[answer] ?? answer}`, points, index, { borderWidth: 0, grouped: false });
  });
  const frame = plot(sets, x, axis("class", { ...y, type: "category" }), { type: "bar", labels: Object.keys(classes), indexAxis: "y", hasLegend: true });
  frame.style.height = "190px";
  return frame;
}

/** @param {object} data */
function sequenceCards({ sequences = [], class_names }) {
  if (sequences.length === 0) return [];
  const draw = (index) => {
    const { steps, inputs, signal, classes } = sequences[index];
    const x = axis("step", { min: 0, max: signal.rows, ...WHOLE });
    const y = { afterFit: (scale) => (scale.width = 90) }; // So that the steps of both line up.
    return [
      ...signalPlot(signal, x, y),
      classPlot(classes, class_names, x, y),
      note(
        "The inputs as the network gets them, and their classes. A step with no label is blank.",
        steps > signal.rows && ` The first ${count(signal.rows)} of ${count(steps)} steps are drawn.`,
        inputs > signal.columns && ` The first ${signal.columns} of ${count(inputs)} inputs are drawn.`,
      ),
    ];
  };
  return [wideCard("A signal and its classes", chooser("sample", [...sequences.keys()], draw))];
}
