// Line charts, whose legends read the values off.

// Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes tell further lines apart.
const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
const DASHES = [["solid", []], ["dashed", [7, 4]], ["dotted", [2, 3]]];
const MOST_MARKERS = 30;

const lineColour = style => LINE_COLOURS[style % LINE_COLOURS.length];
const lineDash = style => DASHES[Math.floor(style / LINE_COLOURS.length) % DASHES.length];

/** Returns the rows that get a marker: all of a short line, and else those that no line reaches. */
function markedRows(values, dots) {
  const rows = values.flatMap((value, row) => (value === undefined ? [] : [row]));
  const isDrawn = i => typeof values[rows[i]] === "number";
  const all = dots || rows.filter((_, i) => isDrawn(i)).length < MOST_MARKERS;
  return rows.filter((_, i) => isDrawn(i) && (all || (!isDrawn(i - 1) && !isDrawn(i + 1))));
}

function seriesOf({ dots, style }) {
  const colour = lineColour(style);
  return {
    stroke: colour,
    width: 1.8,
    pxAlign: 0,
    dash: lineDash(style)[1].map(length => length * devicePixelRatio),
    points: { show: false, filter: (plot, i) => markedRows(plot.data[i], dots), size: dots ? 8 : 5, width: dots ? 2 : 0, fill: dots ? "#fff" : colour },
    ...(dots && { paths: () => null }),
  };
}

class Chart {
  /** A line has a `name`, and perhaps `dots` and the number of a `style`. */
  constructor(parent, label, xName, lines, height) {
    lines = lines.map((line, index) => ({ style: index, ...line }));
    Object.assign(this, { xName, height, axes: new Axes(parent, label, true, { series: [{}, ...lines.map(seriesOf)] }) });
    this.rule = add(this.axes.plot.over, "div", "", "rule");
    const legend = add(parent, "div", "", "legend readout");
    this.place = add(legend, "b");
    this.cells = lines.map(({ name, dots, style }) => {
      const entry = add(legend, "span");
      Object.assign(add(entry, "i", "", dots ? "dot" : "").style, { borderColor: lineColour(style), borderTopStyle: dots ? "" : lineDash(style)[0] });
      entry.append(`${name} `);
      return add(entry, "b");
    });
    this.axes.listen(this, legend);
  }

  /**
   * `shown` has the axes `x` and `y`, rising `xs`, and `values` by line: NaN is a gap, and undefined is bridged. It may have
   * a `mark`, the x to read when the user picks none; `text(line, row)`; and `remark(row)`.
   */
  draw(shown) {
    if (!Object.is(shown.mark, this.shown?.mark)) this.kept = undefined;
    this.shown = shown;
    this.rows = Array.from(shown.xs.keys()).filter(row => Number.isFinite(shown.x.share(shown.xs[row])));
    const yShare = value => (value === undefined ? value : Number.isFinite(shown.y.share(value)) ? shown.y.share(value) : null);
    const data = [this.rows.map(row => shown.x.share(shown.xs[row])), ...shown.values.map(line => this.rows.map(row => yShare(line[row])))];
    this.digits = digitsToTellApart(shown.xs, 6);
    this.axes.draw(shown.x, shown.y, this.xName, data, room => [room, this.height - 50]);
    this.readOff();
  }

  /** Moves the mark, which is far cheaper than drawing again. */
  markAt(mark) {
    if (mark !== this.shown.mark) this.kept = undefined;
    this.shown.mark = mark;
    this.readOff();
  }

  point([across], stays) {
    const { x, xs } = this.shown;
    const row = nearest(this.rows, row => x.share(xs[row]) - across);
    [this.pointed, this.kept] = stays ? [undefined, row] : [row, this.kept];
    this.readOff();
  }

  leave() {
    this.pointed = undefined;
    this.readOff();
  }

  press({ key, shiftKey }) {
    const last = this.shown.xs.length - 1;
    const move = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[key];
    if (last < 0 || (!move && key !== "Escape")) return false;
    const from = this.row();
    const to = from === undefined ? (move === 1 || key === "Home" ? 0 : last) : from + move * (shiftKey ? 10 : 1);
    this.kept = move && Math.max(0, Math.min(last, to));
    this.leave();
    return true;
  }

  row() {
    const { xs, mark } = this.shown;
    return this.pointed ?? this.kept ?? (mark === undefined ? undefined : nearest(Array.from(xs.keys()), row => xs[row] - mark));
  }

  readOff() {
    const { x, xs, values, remark, text = (line, row) => format(values[line][row], 6) } = this.shown;
    const row = this.row();
    const share = x.share(xs[row]);
    this.rule.hidden = !(share >= 0 && share <= 1);
    this.rule.style.left = `${100 * share}%`;
    this.place.textContent = row === undefined ? "" : `${this.xName} = ${format(xs[row], this.digits)}${remark?.(row) ?? ""}`;
    this.cells.forEach((cell, line) => (cell.textContent = row === undefined ? "" : text(line, row)));
  }
}

/** Returns the last of the items that miss by the least. */
const nearest = (items, miss) => items.reduce((best, item) => (Math.abs(miss(item)) <= Math.abs(miss(best)) ? item : best), items[0]);
