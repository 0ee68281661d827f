// Puts the page together, and redraws it when a control or the window changes.

const CHART_HEIGHT = 220;
// The least reach of the drift's axis, so that noise in the last digit does not fill the chart.
const ROUND_OFF = 4e-15;
const PLAY_MILLISECONDS = 6000;

const formatSeconds = seconds =>
  seconds < 1 ? `${format(1000 * seconds, 2)} ms` : seconds < 3600 ? `${format(seconds, 3)} s` : `${format(seconds / 3600, 3)} h`;

function showHeader(drift) {
  document.title = `${run.name} · crossdiff`;
  byId("name").textContent = run.name;
  Object.assign(byId("status"), { textContent: run.status, className: run.status });
  Object.assign(byId("message"), { textContent: run.message, hidden: !run.message });
  byId("case").textContent = run.caseText;
  const [low, high] = extent([[0], ...drift]);
  const whole = run.view.axes?.map(axis => axis.cells).join(" × ") ?? formatCount(run.meshCells);
  const facts = [
    run.cells < run.meshCells ? ["Fluid cells", `${formatCount(run.cells)} of ${whole}`] : ["Cells", whole],
    ["Species", run.species.length],
    ["Time reached", format(run.time, 6)],
    ["Steps", formatCount(run.steps)],
    run.rescuedSteps > 0 && ["Rescued steps", formatCount(run.rescuedSteps)],
    run.rejectedSteps > 0 && ["Repeated steps", formatCount(run.rejectedSteps)],
    run.flowFields && ["Largest cell Péclet number", format(run.peclet, 3)],
    [run.history.open ? "Largest balance error" : "Largest mass drift", format(Math.max(-low, high), 2)],
    ["Kernel", `${run.kernel}, ${run.threads} thread${run.threads > 1 ? "s" : ""}` + (run.ranks > 1 ? ` on each of ${run.ranks} ranks` : "")],
    ["Wall time", formatSeconds(run.wallSeconds)],
  ];
  for (const [name, value] of facts.filter(Boolean)) {
    const fact = add(byId("facts"), "div");
    add(fact, "dt", name);
    add(fact, "dd", value);
  }
}

function fieldNote(frames) {
  const notes = [];
  if (run.view.size < run.meshCells) {
    notes.push(run.view.kind === "raster" ? "Each pixel shows the cell under it."
      : `Cells are averaged in ${formatCount(run.view.size)} groups${run.materials ? ", over their fluid" : ""}.`);
  }
  if (run.materials?.view?.size < run.meshCells) {
    notes.push(`The materials are sampled at ${formatCount(run.materials.view.size)} cells.`);
  }
  if (run.framesLeftOut) notes.push(`${formatCount(frames.length)} of the frames are shown, to keep this page small.`);
  return notes.join(" ");
}

function addChartCard(title, note, group = "charts") {
  const card = add(byId(group), "section", "", "card");
  add(card, "h3", title);
  add(card, "p", note, "note");
  return card;
}

/** Adds a chart over time, and returns a function that draws it with a mark at a given time. */
function addTimeChart(card, names, xs, lines, y) {
  const chart = new LineChart(card, names, CHART_HEIGHT);
  return mark => {
    const x = byId("log-time").checked ? logAxis(extent([xs], time => time > 0)) : linearAxis(extent([xs]));
    chart.draw({ x, y, xName: "t", xs, lines, mark });
  };
}

function historyCharts([times, entropy, newton, linear, ...drift]) {
  const { open, grouped } = run.history;
  const [low, high] = extent([[ROUND_OFF], ...drift]);
  const reach = Math.max(-low, high);
  const positive = extent([entropy], value => value > 0);
  const iterations = [newton.subarray(1), linear.subarray(1)];
  const entropyCard = addChartCard("Relative entropy", positive[1] > 0 ? "Distance from an even mixture" : "Zero throughout");
  const driftCard = open
    ? addChartCard("Balance error", "Unexplained mass, per volume")
    : addChartCard("Mass drift", "Change in each mass, per volume");
  const iterationCard = addChartCard("Iterations", grouped ? "The most in each group of steps" : "In each step");
  const iterationAxis = linearAxis([0, extent([[0], ...iterations])[1] + 1], 1);
  return [
    addTimeChart(entropyCard, ["relative entropy"], times, [entropy], logAxis(positive)),
    addTimeChart(driftCard, run.species, times, drift, linearAxis([-reach, reach])),
    addTimeChart(iterationCard, ["Newton", "linear"], times.subarray(1), iterations, iterationAxis),
  ];
}

async function probeCharts() {
  if (!run.probes) return [];
  const [times, ...columns] = await unpackColumns(run.probes);
  return run.probes.names.map((name, probe) => {
    const lines = columns.slice(probe * run.species.length, (probe + 1) * run.species.length);
    const card = addChartCard(`Probe: ${name}`, "Mole fractions", "probes");
    return addTimeChart(card, run.species, times, lines, linearAxis(extent(lines)));
  });
}

function showPhases() {
  const rows = add(addChartCard("Time per phase", "Wall time"), "div", "", "phases");
  const longest = Math.max(1e-9, ...run.phases.map(phase => phase.seconds));
  for (const { name, seconds } of run.phases) {
    add(rows, "span", name.replaceAll("_", " "));
    add(rows, "div").style.width = `${(100 * seconds) / longest}%`;
    add(rows, "span", formatSeconds(seconds));
  }
}

function connectPlayButton(count, redraw) {
  const [button, slider] = [byId("play"), byId("frame")];
  const stride = Math.ceil(count / 100);
  let timer = 0;
  const stop = () => {
    clearInterval(timer);
    timer = 0;
    button.textContent = "Play";
  };
  const show = index => {
    slider.value = index;
    if (index >= count - 1) stop();
    redraw();
  };
  button.disabled = slider.disabled = count < 2;
  button.onclick = () => {
    if (timer) return stop();
    button.textContent = "Pause";
    timer = setInterval(() => show(slider.valueAsNumber + stride), Math.min(700, (PLAY_MILLISECONDS * stride) / count));
    if (slider.valueAsNumber === count - 1) show(0);
  };
}

/** An address that ends in #t=0.5 opens at the nearest frame; any other opens at the last. */
function openingFrame(frames) {
  const wanted = parseFloat(new URLSearchParams(location.hash.slice(1)).get("t"));
  const miss = index => Math.abs(frames[index].time - wanted);
  return frames.reduce((best, _, index) => (miss(index) < miss(best) ? index : best), frames.length - 1);
}

async function main() {
  const frames = run.frames.map(readFrame);
  const history = await unpackColumns(run.history);
  showHeader(history.slice(-run.species.length));
  // Steps that grow as the run goes on would crowd into the left edge of a linear axis.
  const [times] = history;
  byId("log-time").checked = times[times.length >> 1] < run.time / 50;
  byId("field-note").textContent = fieldNote(frames);
  const drawFields = await (run.view.kind === "profile" ? profileDisplay : pictureDisplay)(await Materials.read());
  const charts = [...(await probeCharts()), ...historyCharts(history)];
  showPhases();

  const wholeRun = fieldNames.map((_, s) => extent(frames.map(frame => frame.ranges[s])));
  const slider = Object.assign(byId("frame"), { max: frames.length - 1, value: openingFrame(frames) });
  const redraw = async () => {
    const frame = frames[slider.valueAsNumber];
    const values = await frameValues(frame);
    if (frame !== frames[slider.valueAsNumber]) return;
    byId("time").textContent = `t = ${format(frame.time, 6)} `;
    add(byId("time"), "small", `step ${formatCount(frame.step)}`);
    slider.setAttribute("aria-valuetext", byId("time").textContent);
    drawFields(values, byId("rescale").checked ? frame.ranges : wholeRun);
    charts.forEach(draw => draw(frame.time));
  };
  connectPlayButton(frames.length, redraw);
  addEventListener("input", redraw, true);
  await redraw();
  // Also fires when a scroll bar appears; the first drawing is what makes the page long enough for one.
  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width !== (width = document.body.clientWidth)) requestAnimationFrame(redraw);
  }).observe(document.body);
}

main().catch(fault => {
  Object.assign(byId("message"), { textContent: `This browser could not draw the report: ${fault}`, hidden: false });
  throw fault;
});
