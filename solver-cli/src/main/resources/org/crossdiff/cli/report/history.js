// The charts over time; see Series.java.

const CHART_HEIGHT = 220;
// The least reach of the drift's axis, so that noise in the last digit does not fill the chart.
const ROUND_OFF = 4e-15;

const isOpen = boundaryNames.length > 0 || run.amounts.reacts;
const isPositive = value => value > 0;
const isThinned = times => times.length <= run.steps;
const thinningNote = times => (isThinned(times) ? `. ${formatCount(times.length - 1)} of the ${formatCount(run.steps)} steps are shown` : "");

/** What is counted by step has no value at the start. */
const afterStart = values => values.map((value, row) => (row === 0 ? NaN : value));

/** Adds a chart over time. `content()` gives its `values` and its axis `y`. */
function addTimeChart(card, names, xs, content) {
  const chart = new Chart(card, card.firstChild.textContent, "t", names.map(name => ({ name })), CHART_HEIGHT);
  return {
    markAt: time => chart.markAt(time),
    draw: mark => {
      const x = byId("log-time").checked ? logAxis(extent([xs], isPositive)) : linearAxis(extent([xs]));
      chart.draw({ x, xs, mark, ...content() });
    },
  };
}

function historyCharts([times, entropy, newton, linear, ...drift]) {
  const card = (title, note) => addCard(byId("charts"), title, note);
  const [low, high] = extent([[ROUND_OFF], ...drift]);
  const reach = Math.max(-low, high);
  const positive = extent([entropy], isPositive);
  const iterations = [newton, linear].map(afterStart);
  const worst = isThinned(times) ? "; the worst in each group of steps" : "";
  const entropyCard = card("Relative entropy", positive[1] > 0 ? `Distance from an even mixture${thinningNote(times)}` : "Zero throughout");
  const driftCard = isOpen ? card("Balance error", `Unexplained mass, per volume${worst}`) : card("Mass drift", `Change in each mass, per volume${worst}`);
  const iterationCard = card("Iterations", isThinned(times) ? "The most in each group of steps" : "In each step");
  return [
    addTimeChart(entropyCard, ["relative entropy"], times, () =>
      ({ values: [entropy], y: logAxis(extent([entropy.subarray(byId("log-time").checked ? 1 : 0)], isPositive)) })),
    addTimeChart(driftCard, run.species, times, () =>
      ({ values: drift, y: linearAxis([-reach, reach]), text: (line, row) => format(drift[line][row], 2) })),
    addTimeChart(iterationCard, ["Newton", "linear"], times, () =>
      ({ values: iterations, y: linearAxis([0, extent([[0], ...iterations])[1] + 1], 1) })),
  ];
}

async function probeCharts() {
  if (!run.probes) return [];
  const [times, ...columns] = await unpackColumns(run.probes);
  return run.probes.names.map(name => {
    const values = columns.splice(0, run.species.length);
    const card = addCard(byId("probes"), `Probe: ${name}`, `Mole fractions${thinningNote(times)}`);
    return addTimeChart(card, run.species, times, () => ({ values, y: linearAxis(extent(values)) }));
  });
}
