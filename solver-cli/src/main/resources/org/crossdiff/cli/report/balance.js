// What crossed each boundary and what reacted: the closing balance, and charts over time. Signs are those of history.csv.

const inMoles = () => run.concentration !== null && byId("moles").checked;
const inUnits = amounts => amounts.map(amount => amount * (inMoles() ? run.concentration : 1));
const lastOf = columns => columns.map(column => column.at(-1));

/** Each entry has a column for each species; see Series.amounts. */
async function readAmounts() {
  const [times, ...columns] = await unpackColumns(run.amounts);
  const next = () => columns.splice(0, run.species.length);
  return { times, masses: next(), flows: boundaryNames.map(next), outflows: boundaryNames.map(next), reacted: next() };
}

/** Writes a total's rate in the last step, to the digits that the difference leaves. */
function lastRateText(times, totals) {
  const [before, after] = inUnits(totals.slice(-2));
  const dt = times.at(-1) - times.at(-2);
  const rate = (after - before) / dt;
  return formatWithin(rate, Math.max((4 * Number.EPSILON * Math.abs(after)) / dt, 1e-6 * Math.abs(rate)), true);
}

function showBalance({ times, masses, flows, outflows, reacted }) {
  const table = byId("books");
  const addRow = (label, cells, className = "", boundary) => {
    const row = add(table, "tr", "", className);
    const head = Object.assign(add(row, "th"), { scope: className === "head" ? "col" : "row" });
    if (boundary !== undefined) addSwatch(head, boundary);
    head.append(label);
    cells.forEach(cell => add(row, className === "head" ? "th" : "td", cell));
  };
  const texts = (amounts, digits = 6) => inUnits(amounts).map(amount => format(amount, digits));
  const unexplained = masses.map((mass, s) =>
    outflows.reduce((sum, out) => sum + out[s].at(-1), mass.at(-1) - mass[0]) - (reacted[s]?.at(-1) ?? 0));

  table.replaceChildren();
  if (flows.length && run.steps > 0) {
    addRow(run.status === "steady" ? "Steady flow, per time" : "Flow in the last step, per time", run.species, "head");
    if (run.amounts.reacts) addRow("Made by reactions", reacted.map(totals => lastRateText(times, totals)));
    flows.forEach((flow, boundary) => addRow(`Out through ${boundaryNames[boundary]}`, texts(lastOf(flow)), "", boundary));
  }
  addRow(`Amount, up to t = ${format(run.time, 6)}`, run.species, "head");
  addRow("Held at the start", texts(masses.map(mass => mass[0])));
  if (run.amounts.reacts) addRow("Made by reactions", texts(lastOf(reacted)));
  outflows.forEach((out, boundary) => addRow(`Out through ${boundaryNames[boundary]}`, texts(lastOf(out)), "", boundary));
  addRow("Held at the end", texts(lastOf(masses)), "sum");
  addRow("Unexplained", texts(unexplained, 2));
  const unit = inMoles() ? `Moles: fraction × volume × the concentration of ${format(run.concentration, 6)}.` : "An amount is fraction × volume.";
  byId("balance-note").textContent = `${unit} ${flows.length ? "What came in is negative." : ""}`;
  byId("moles-option").hidden = run.concentration === null;
  byId("balance").hidden = false;
}

function amountCharts({ times, masses, flows, outflows, reacted }) {
  const addChart = (title, note, columns, boundary) => {
    const card = addCard(byId("amounts"), title, note + thinningNote(times));
    if (boundary !== undefined) {
      addSwatch(card.firstChild, boundary);
      card.firstChild.prepend(card.firstChild.lastChild);
    }
    return addTimeChart(card, run.species, times, () => {
      const values = columns.map(inUnits);
      return { values, y: linearAxis(extent([[0], ...values])) };
    });
  };
  const isSealed = boundary => [...flows[boundary], ...outflows[boundary]].every(column => column.every(value => value === 0));
  return [
    ...boundaryNames.flatMap((name, boundary) => isSealed(boundary) ? [] : [
      addChart(`Flow out through ${name}`, "Per time, averaged over the step", flows[boundary].map(afterStart), boundary),
      addChart(`Amount out through ${name}`, "Since the start", outflows[boundary], boundary),
    ]),
    addChart("Amount held", "In the whole fluid", masses),
    ...(run.amounts.reacts ? [addChart("Made by reactions", "Net amount since the start, on boundaries too", reacted)] : []),
  ];
}

/** Says whether the run is steady. A run to a set time is judged by how fast its amounts still change. */
function endingNote({ times, masses }) {
  if (run.status === "steady") {
    return "The run reached the steady state. Its last steps were made very long to find it, so the time reached, and the amounts up to then, "
      + "are arbitrary. Earlier frames follow the true transient only if the case sets time.step or time.tolerance.";
  }
  if (run.status !== "completed" || !isOpen || times.length < 2) return "";
  const rate = Math.max(...masses.map(mass => Math.abs(mass.at(-1) - mass.at(-2)))) / (times.at(-1) - times.at(-2));
  const share = (rate * run.time) / lastOf(masses).reduce((sum, mass) => sum + mass);
  return "The run ended at its set time, and was not tested for a steady state. At the pace of its last step, as long again "
    + `would change a species' mean fraction by up to ${format(share, 2)}.`;
}
