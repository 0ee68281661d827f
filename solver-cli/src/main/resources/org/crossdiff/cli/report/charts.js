// Axes and line charts on a canvas.

const [INK, MUTED, RULE] = ["#1b2230", "#5b6575", "#e8ebef"];
// Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes tell further lines apart.
const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
const DASHES = [["solid", []], ["dashed", [7, 4]], ["dotted", [2, 3]]];

const lineStyle = index => ({
  colour: LINE_COLOURS[index % LINE_COLOURS.length],
  dash: DASHES[Math.floor(index / LINE_COLOURS.length) % DASHES.length],
});

/** Sizes a canvas for the screen's pixels, clears it, and returns a context that counts in CSS pixels. */
function prepare(canvas, height) {
  canvas.style.height = `${height}px`;
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  return pen;
}

function write(pen, text, x, y, align, colour = MUTED) {
  Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: colour });
  const half = pen.measureText(text).width / 2;
  pen.fillText(text, align === "center" ? Math.max(half, Math.min(pen.canvas.clientWidth - half, x)) : x, y);
}

function stroke(pen, colour, x0, y0, x1, y1) {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.moveTo(Math.round(x0) + 0.5, Math.round(y0) + 0.5);
  pen.lineTo(Math.round(x1) + 0.5, Math.round(y1) + 0.5);
  pen.stroke();
}

/** An axis has `share`, which takes a value to 0..1, its inverse `value`, and `ticks`: at most so many, labelled. */
function linearAxis([low, high], smallestStep = 0) {
  if (!(high - low > 1e-13 * Math.abs(high))) {
    const middle = Number.isFinite(low) ? low : 0;
    const margin = Math.abs(middle) / 10 || smallestStep || 1;
    [low, high] = [middle === 0 ? 0 : middle - margin, middle + margin];
  }
  const ticks = most => {
    const rough = Math.max(smallestStep, (high - low) / Math.max(2, most));
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);
    const digits = 2 + Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / step));
    const found = [];
    for (let k = Math.ceil(low / step - 1e-6); k <= high / step + 1e-6 && found.length < 50; k++) {
      found.push({ value: k * step, label: format(k * step, digits) });
    }
    return found;
  };
  return { share: value => (value - low) / (high - low), value: share => low + share * (high - low), ticks };
}

function logAxis([low, high]) {
  let [first, last] = low <= high ? [Math.log10(low), Math.log10(high)] : [-1, 0];
  const margin = 0.03 * (last - first) + 0.001;
  [first, last] = [first - margin, last + margin];
  if (last - first > 0.7 && last - first < 2) [first, last] = [Math.floor(first), Math.ceil(last)];
  const ticks = most => {
    if (last - first < 1) return linearAxis([10 ** first, 10 ** last]).ticks(most);
    const step = Math.ceil((last - first) / Math.max(2, most));
    const found = [];
    for (let k = Math.ceil(first / step) * step; k <= last; k += step) {
      found.push({ value: 10 ** k, label: format(10 ** k, 1) });
    }
    return found;
  };
  const share = value => (value > 0 ? (Math.log10(value) - first) / (last - first) : NaN);
  return { share, value: share => 10 ** (first + share * (last - first)), ticks };
}

const labelWidth = (pen, ticks) => Math.ceil(Math.max(0, ...ticks.map(tick => pen.measureText(tick.label).width)));

/** Ticks for a horizontal axis, few enough that their labels do not touch. */
function fittingTicks(pen, axis, width) {
  return axis.ticks(width / Math.max(40, labelWidth(pen, axis.ticks(width / 40)) + 16));
}

function drawAxes(pen, box, x, y, yTicks, withGrid) {
  const bottom = box.top + box.height;
  for (const tick of fittingTicks(pen, x, box.width)) {
    const at = box.left + x.share(tick.value) * box.width;
    if (withGrid) stroke(pen, RULE, at, box.top, at, bottom);
    stroke(pen, MUTED, at, bottom, at, bottom + 4);
    write(pen, tick.label, at, bottom + 14, "center");
  }
  for (const tick of yTicks) {
    const at = bottom - y.share(tick.value) * box.height;
    if (withGrid) stroke(pen, RULE, box.left, at, box.left + box.width, at);
    stroke(pen, MUTED, box.left - 5, at, box.left - 1, at);
    write(pen, tick.label, box.left - 8, at, "right");
  }
}

function addLegend(parent, names) {
  const legend = add(parent, "div", "", "legend");
  names.forEach((name, index) => {
    const entry = add(legend, "span");
    const { colour, dash } = lineStyle(index);
    Object.assign(add(entry, "i").style, { borderTopColor: colour, borderTopStyle: dash[0] });
    entry.append(name);
  });
}

/** Lines over shared x values. Pointing at the chart reads the values off below it. */
class LineChart {
  constructor(parent, names, height) {
    Object.assign(this, { names, height, canvas: add(parent, "canvas") });
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `Chart of ${names.join(", ")}`);
    if (names.length > 1) addLegend(parent, names);
    this.readout = add(parent, "div", "", "readout");
    this.canvas.onpointermove = event => this.readOff(event.offsetX);
    this.canvas.onpointerleave = () => (this.readout.textContent = "");
  }

  /** `plot` has the axes x and y, xName, xs, lines, and perhaps a marked x and `bands`, of which the gaps break the lines. */
  draw(plot) {
    const pen = prepare(this.canvas, this.height);
    const yTicks = plot.y.ticks(this.height / 36);
    const left = Math.max(36, labelWidth(pen, yTicks) + 10);
    const box = { left, top: 12, width: this.canvas.clientWidth - left - 10, height: this.height - 50 };
    Object.assign(this, { plot, box });
    plot.bands?.forEach(band => this.drawBand(pen, band));
    drawAxes(pen, box, plot.x, plot.y, yTicks, true);
    stroke(pen, MUTED, left, box.top + box.height, left + box.width, box.top + box.height);
    write(pen, plot.xName, left + box.width / 2, this.height - 8, "center");
    const mark = left + plot.x.share(plot.mark) * box.width;
    if (mark >= left) stroke(pen, "#9aa3b0", mark, box.top, mark, box.top + box.height);
    plot.lines.forEach((values, index) => this.drawLine(pen, values, lineStyle(index)));
  }

  /** A tint behind the lines, and the full colour above them. */
  drawBand(pen, { from, to, colour }) {
    const { plot, box } = this;
    const [left, right] = [from, to].map(x => Math.round(box.left + plot.x.share(x) * box.width));
    pen.fillStyle = `rgba(${colour}, 0.3)`;
    pen.fillRect(left, box.top, right - left, box.height);
    pen.fillStyle = `rgb(${colour})`;
    pen.fillRect(left, 0, right - left, box.top - 3);
  }

  drawLine(pen, values, { colour, dash }) {
    const { plot, box } = this;
    const [line, dots] = [new Path2D(), new Path2D()];
    const gaps = plot.bands?.filter(band => band.isGap) ?? [];
    let joined = false;
    values.forEach((value, i) => {
      const x = box.left + plot.x.share(plot.xs[i]) * box.width;
      const y = box.top + (1 - plot.y.share(value)) * box.height;
      const shown = Number.isFinite(x + y);
      if (shown) {
        joined &&= !gaps.some(gap => gap.from >= plot.xs[i - 1] && gap.to <= plot.xs[i]);
        line[joined ? "lineTo" : "moveTo"](x, y);
        dots.moveTo(x, y);
        dots.arc(x, y, 2.5, 0, 2 * Math.PI);
      }
      joined = shown;
    });
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.8, lineJoin: "round" });
    pen.setLineDash(dash[1]);
    pen.stroke(line);
    if (values.length <= 40) pen.fill(dots);
  }

  readOff(pixel) {
    const { plot, box } = this;
    if (!plot?.xs.length) return;
    const wanted = plot.x.value((pixel - box.left) / box.width);
    const row = plot.xs.reduce((best, x, i) => (Math.abs(x - wanted) < Math.abs(plot.xs[best] - wanted) ? i : best), 0);
    const values = plot.lines.map((line, i) => `${this.names[i]} ${Number.isFinite(line[row]) ? format(line[row]) : "–"}`);
    const band = plot.bands?.find(({ from, to }) => from <= wanted && wanted <= to);
    this.readout.textContent = band?.isGap ? `${plot.xName} = ${format(wanted)}:  ${band.label}`
      : `${plot.xName} = ${format(plot.xs[row])}${band ? `, in ${band.label}` : ""}:  ${values.join(",  ")}`;
  }
}

