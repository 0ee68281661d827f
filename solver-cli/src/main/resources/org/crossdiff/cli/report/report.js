// Puts a run's report together.

const formatSeconds = seconds => `${format(seconds, Math.max(3, Math.ceil(Math.log10(seconds))))} s`;

function showHeader(drift) {
  Object.assign(byId("status"), { textContent: run.status, className: run.status, hidden: false });
  Object.assign(byId("message"), { textContent: run.message, hidden: !run.message });
  byId("case").textContent = run.caseText;
  const [low, high] = extent([[0], ...drift]);
  const whole = run.view.axes && !run.view.outside ? run.view.axes.map(axis => axis.cells).join(" × ") : formatCount(run.meshCells);
  const facts = [
    run.cells < run.meshCells ? ["Fluid cells", `${formatCount(run.cells)} of ${whole}`] : ["Cells", whole],
    ["Species", run.species.length],
    ["Time reached", format(run.time, 6)],
    ["Steps", formatCount(run.steps)],
    run.rescuedSteps > 0 && ["Rescued steps", formatCount(run.rescuedSteps)],
    run.rejectedSteps > 0 && ["Repeated steps", formatCount(run.rejectedSteps)],
    run.flowFields && ["Largest cell Péclet number", format(run.peclet, 3)],
    [isOpen ? "Largest balance error" : "Largest mass drift", format(Math.max(-low, high), 2)],
    ["Kernel", `${run.kernel}, ${run.threads} thread${run.threads > 1 ? "s" : ""}` + (run.ranks > 1 ? ` on each of ${run.ranks} ranks` : "")],
    ["Wall time", formatSeconds(run.wallSeconds)],
  ];
  for (const [name, value] of facts.filter(Boolean)) {
    const fact = add(byId("facts"), "div");
    add(fact, "dt", name);
    add(fact, "dd", value);
  }
}

function showPhases() {
  const rows = add(addCard(byId("charts"), "Time per phase", "Wall time"), "div", "", "phases");
  const longest = Math.max(1e-9, ...run.phases.map(phase => phase.seconds));
  for (const { name, seconds } of run.phases) {
    add(rows, "span", name.replaceAll("_", " "));
    add(rows, "div").style.width = `${(100 * seconds) / longest}%`;
    add(rows, "span", formatSeconds(seconds));
  }
}

showPage(run.name, async () => {
  const frames = await readFrames();
  const [steps, amounts] = [await unpackColumns(run.history), await readAmounts()];
  showHeader(steps.slice(-run.species.length));
  const ending = endingNote(amounts);
  Object.assign(byId("ending"), { textContent: ending, hidden: !ending });
  // Steps that grow as the run goes on would crowd into the left edge of a linear axis.
  const [times] = steps;
  byId("log-time").checked = times[times.length >> 1] < run.time / 50;
  byId("field-note").textContent = fieldNote(frames);
  const drawFields = await (run.view.kind === "profile" ? profileDisplay : pictureDisplay)(await Materials.read(), await readMarks());
  const charts = [...(await probeCharts()), ...(isOpen ? amountCharts(amounts) : []), ...historyCharts(steps)];
  showPhases();

  const wholeRun = fieldNames.map((_, s) => extent(frames.map(frame => frame.ranges[s])));
  const showFrame = async () => {
    const { frame } = timeline;
    const fields = await fieldsOf(frame);
    if (frame !== timeline.frame) return;
    timeline.label();
    slicer?.label();
    drawFields(fields, byId("rescale").checked ? frame.ranges : wholeRun, slicer?.slice ?? { normal: 2 });
    charts.forEach(chart => chart.markAt(frame.time));
  };
  const showCharts = () => {
    if (isOpen) showBalance(amounts);
    charts.forEach(chart => chart.draw(timeline.frame.time));
  };
  const [timeline, slicer] = await connectControls(frames, showFrame);
  for (const id of ["rescale", "outlines", "marks"]) byId(id).onchange = showFrame;
  for (const id of ["log-time", "moles"]) byId(id).onchange = showCharts;
  return () => {
    showCharts();
    return showFrame();
  };
});
