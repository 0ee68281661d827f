// The fields of a line, as charts.

/** Returns the points of a profile. One without an `index` lies in a solid or a hole, and breaks the lines. */
function profilePoints(xs, materials, bands) {
  const points = Array.from(xs, (x, index) => materials?.solids[index]
    ? { x, label: materials.entries[materials.solids[index]].label }
    : { x, index, label: bands.find(({ from, to, isGap }) => !isGap && from <= x && x <= to)?.label });
  for (const { from, to, isGap, label } of bands) {
    if (isGap && !xs.some(x => from <= x && x <= to)) points.push({ x: (from + to) / 2, label });
  }
  return points.sort((a, b) => a.x - b.x);
}

function decorate({ under, over }, x, bands, boundaryShares) {
  const percent = share => `${100 * share}%`;
  for (const { from, to, colour } of bands) {
    const style = { left: percent(x.share(from)), width: percent(x.share(to) - x.share(from)) };
    Object.assign(add(under, "div", "", "band").style, style, { background: `rgba(${colour}, 0.3)`, borderColor: `rgb(${colour})` });
  }
  boundaryShares.forEach((shares, boundary) => {
    for (const share of shares) Object.assign(add(over, "div", "", "wall").style, { left: percent(share), background: boundaryColour(boundary) });
  });
}

/** Returns a function that draws the fields on the given ranges. */
async function profileDisplay(materials, marks) {
  const ends = await unpack(run.view.ends);
  const x = linearAxis(ends);
  const bands = materials?.bands(ends) ?? [];
  const points = profilePoints(await unpack(run.view.positions), materials, bands);
  const xs = points.map(point => point.x);
  const boundaryShares = marks.map(own => own.map(mark => latticeShare(mark, 0)));
  const fluid = points.filter(point => point.index !== undefined);
  const beside = boundaryShares.map(shares => new Set(Array.from(shares, share => nearest(fluid, point => x.share(point.x) - share))));
  const remark = row => [
    points[row].label ? `, in ${points[row].label}` : "",
    ...boundaryNames.filter((_, boundary) => beside[boundary].has(points[row])).map(name => `, at ${name}`),
  ].join("");

  const addChart = (title, names, first) => {
    const figure = add(byId("fields"), "figure");
    add(figure, "h3", title);
    const chart = new Chart(figure, title, axisName(0), names.map(name => ({ name })), 340);
    decorate(chart.axes.plot, x, bands, boundaryShares);
    return { figure, chart, own: all => all.slice(first, first + names.length) };
  };
  const charts = [addChart("Mole fractions", run.species, 0), ...flowFields.map((name, i) => addChart(name, [name], run.species.length + i))];
  materials?.addLegend(charts[0].figure);
  showBoundaryLegend(() => true);
  return (fields, ranges) => {
    for (const { chart, own } of charts) {
      const values = own(fields).map(field => points.map(({ index }) => field.values[index] ?? NaN));
      const text = (line, row) => own(fields)[line].text(points[row].index);
      chart.draw({ x, y: linearAxis(extent(own(ranges))), xs, values, text, remark });
    }
  };
}
