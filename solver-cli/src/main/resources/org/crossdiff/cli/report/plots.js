// A page of paragraphs and plots; see PlotPage.java.

/** Puts lines on common rows. A line is undefined where it has no point, and a repeated x takes several rows. */
function align(lines) {
  const rowsAt = new Map();
  lines.forEach(({ points }, line) => {
    for (const [x, y] of points) {
      if (!rowsAt.has(x)) rowsAt.set(x, []);
      const rows = rowsAt.get(x);
      (rows.find(row => row[line] === undefined) ?? rows[rows.push([]) - 1])[line] = y;
    }
  });
  const rows = [...rowsAt].sort(([a], [b]) => a - b).flatMap(([x, rows]) => rows.map(ys => ({ x, ys })));
  return { xs: rows.map(row => row.x), values: lines.map((_, line) => rows.map(row => row.ys[line])) };
}

async function addPlot(plot) {
  const names = [...new Set(plot.lines.map(line => line.name))];
  const lines = [];
  let leftOut = 0;
  for (const { name, dots, x, y } of plot.lines) {
    const [xs, ys] = [await unpack(x), await unpack(y)];
    const points = Array.from(xs, (x, i) => [x, ys[i]]).filter(([x]) => Number.isFinite(x) && (x > 0 || !plot.logX));
    leftOut += xs.length - points.length;
    lines.push({ name, dots, points, style: names.indexOf(name) });
  }
  const card = addCard(byId("plots"), plot.title, leftOut ? `Points that this axis cannot show: ${leftOut}` : "");
  const chart = new Chart(card, plot.title, plot.xLabel, lines, 300);
  const { xs, values } = align(lines);
  const x = plot.logX ? logAxis(extent([xs])) : linearAxis(extent([xs]));
  return () => chart.draw({ x, y: linearAxis(extent(values)), xs, values });
}

showPage(run.title, async () => {
  run.paragraphs.forEach(text => add(byId("paragraphs"), "p", text));
  const plots = [];
  for (const plot of run.plots) plots.push(await addPlot(plot));
  return () => plots.forEach(draw => draw());
});
