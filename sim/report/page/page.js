// Puts the page together.

/** @param {object[] | undefined} settings */
function settingCards(settings) {
  if (!settings) return [];
  const list = (entries) => table(["key", "value"], entries.map(({ key, value }) => [key, value]), [0, 1]);
  const all = element("details", element("summary", `All ${settings.length} settings`), list(settings));
  return [wideCard("What differs from the defaults", list(settings.filter((entry) => entry.is_changed)), all)];
}

/** @param {string[]} names */
const someOf = (names) => (names.length > 12 ? `${names.slice(0, 10).join(", ")} and ${names.length - 10} more` : names.join(", "));

/** @param {object} data */
function heading({ name, experiment, results, version, notes, warnings }) {
  const list = (label, entries) =>
    entries && Object.keys(entries).length > 0 && note(`${label}: `, Object.entries(entries).map(([key, value]) => `${key} = ${value}`).join(", "));
  const about = results ? `Experiment ${experiment}, seed ${results.seed ?? results.learn?.seed ?? "not recorded"}.` : "A sweep or an exploration.";
  return [
    element("h1", name),
    note(`${about} Made by Neuristor ${version}.`),
    ...warnings.map((text) => element("p.warning", element("b", "Warning: "), text)),
    list("Non-idealities", results?.non_idealities),
    list("Mitigations", results?.remedies),
    results?.input_columns &&
      note(`The labels are in ${results.label_column}, and the inputs in ${someOf(results.input_columns)}.`, results.ignored_columns.length > 0 && ` Left out: ${someOf(results.ignored_columns)}.`),
    ...notes.map((text) => element("p.warning", text)),
  ];
}

/** @param {object} data */
function build(data) {
  const results = data.results ?? {};
  const learning = learningOf(results);
  const sections = Object.entries({
    Signal: sequenceCards(data),
    Activity: activityCards(data.activity),
    Learning: [...trainingCards((results.train ?? learning?.train ?? results).epochs), ...onlineCards(learning), ...confusionCards(data)],
    Probes: probeCards(data.probes),
    Weights: tileCards({ ...data, results }),
    "Fixed point": signalCards({ ...data, results }),
    Cost: costCards(results.cost),
    Sweeps: data.sweeps?.flatMap((sweep) => ["chips" in sweep && sweepCard(sweep), ...frontCards(sweep)]) ?? [],
    Configuration: settingCards(data.settings),
  }).filter(([, cards]) => cards.some(Boolean));
  const anchor = (title) => title.toLowerCase().replace(" ", "-");

  document.title = `${data.name} · Neuristor`;
  document.body.append(
    element("header", heading(data)),
    element(
      "main",
      data.results && element("div.answers", verdictCard(data), accuracyCard(results), costCard(results.cost)),
      element("nav", sections.map(([title]) => Object.assign(element("a", title), { href: `#${anchor(title)}` }))),
      sections.map(([title, cards]) => Object.assign(element("section", element("h2", title), element("div.cards", cards)), { id: anchor(title) })),
    ),
  );
}

build(JSON.parse(document.getElementById("data").textContent));
