// Axes. Each has `share`, which takes a value to 0..1, and `ticks`: about so many round values. uPlot sees only the shares,
// since its own scales give up on traces such as 1e-40 and on ranges that differ in the twelfth digit.

const [MUTED, RULE] = ["#5b6575", "#e8ebef"];
const AXIS_FONT = "12px system-ui, sans-serif";
const [TOP_MARGIN, X_AXIS_HEIGHT] = [12, 22];

/** Returns whether a range is empty, or holds nothing but round-off. */
const isLevel = ([low, high]) => !(high - low > 1e-13 * Math.abs(high) + 1e-300);

function linearAxis([low, high], smallestStep = 0) {
  if (isLevel([low, high])) {
    const middle = Math.abs(low) > 1e-300 && Number.isFinite(low) ? low : 0;
    const margin = Math.abs(middle) / 10 || smallestStep || 1;
    [low, high] = [middle === 0 ? 0 : middle - margin, middle + margin];
  }
  const ticks = most => {
    const rough = Math.max(smallestStep, (high - low) / most);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);
    const found = [];
    for (let k = Math.ceil(low / step - 1e-6); k <= high / step + 1e-6; k++) found.push(k * step);
    return found;
  };
  return { low, high, share: value => (value - low) / (high - low), ticks };
}

function logAxis([low, high]) {
  let [first, last] = low <= high ? [Math.log10(low), Math.log10(high)] : [-1, 0];
  const margin = 0.03 * (last - first) + 0.001;
  [first, last] = [first - margin, last + margin];
  if (last - first > 0.7 && last - first < 2) [first, last] = [Math.floor(first), Math.ceil(last)];
  [low, high] = [Math.max(Number.MIN_VALUE, 10 ** first), 10 ** last];
  const ticks = most => {
    if (last - first < 1) return linearAxis([low, high]).ticks(most);
    const step = Math.ceil((last - first) / most);
    const found = [];
    for (let k = Math.ceil(first / step) * step; k <= last; k += step) found.push(Number(`1e${k}`));
    return found.filter(value => value > 0);
  };
  return { low, high, share: value => (value > 0 ? (Math.log10(value) - first) / (last - first) : NaN), ticks };
}

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: AXIS_FONT });
const textWidth = text => Math.ceil(ruler.measureText(text).width);

/** Returns the most ticks whose labels do not touch on an axis so many pixels long; its ends, if no two round values fit. */
function fittingTicks(axis, length, isHorizontal) {
  const labelled = (values, digits) =>
    values.map(value => ({ share: Math.max(0, Math.min(1, axis.share(value))), label: format(value, digits) }));
  const room = tick => (isHorizontal ? textWidth(tick.label) + 14 : 20);
  const fit = ticks => ticks.every((tick, i) => i === 0 || (tick.share - ticks[i - 1].share) * length >= (room(tick) + room(ticks[i - 1])) / 2);
  for (let most = Math.max(4, Math.floor(length / (isHorizontal ? 50 : 32))); most > 0; most--) {
    const values = axis.ticks(most);
    const ticks = labelled(values, digitsToTellApart(values, 1) + 1);
    if (ticks.length > 1 && fit(ticks)) return ticks;
  }
  const ends = labelled([axis.low, axis.high], digitsToTellApart([axis.low, axis.high], 2) + 1);
  return fit(ends) ? ends : ends.slice(1);
}

const widestLabel = ticks => Math.max(...ticks.map(tick => textWidth(tick.label)));

/** A uPlot whose scales are shares, and whose margins are just what the labels need. */
class Axes {
  constructor(parent, label, hasGrid, options) {
    this.element = add(parent, "div", "", "plot");
    this.element.tabIndex = 0;
    this.element.setAttribute("role", "application");
    this.element.setAttribute("aria-label", `${label}. The arrow keys read values off.`);
    this.xName = add(parent, "div", "", "axis-name");
    Object.assign(this, { ticks: [[], []], left: 40, right: 10 });
    const axis = (index, size) => ({
      size,
      gap: 2,
      space: 1,
      font: AXIS_FONT,
      stroke: MUTED,
      grid: { show: hasGrid, stroke: RULE, width: 1 },
      ticks: { stroke: MUTED, width: 1, size: 5 },
      splits: () => this.ticks[index].map(tick => tick.share),
      values: () => this.ticks[index].map(tick => tick.label),
    });
    const shares = { time: false, range: () => [0, 1] };
    const shared = {
      width: 100,
      height: 100,
      padding: [TOP_MARGIN, () => this.right, 0, 0],
      scales: { x: shares, y: shares },
      axes: [axis(0, X_AXIS_HEIGHT), axis(1, () => this.left)],
      legend: { show: false },
      cursor: { show: false },
    };
    this.plot = new uPlot({ ...shared, ...options }, options.series.map(() => []), this.element);
  }

  /** `sizeWithin(room)` gives the width and height of the area between the axes, when it may be so wide. */
  draw(x, y, xName, data, sizeWithin) {
    const whole = this.element.clientWidth;
    [this.left, this.right] = [36, 10];
    // The margins depend on the labels, and the labels on the room between the margins.
    for (let margins = 0; margins !== (margins = this.left + this.right); ) {
      [this.width, this.height] = sizeWithin(Math.max(20, whole - margins));
      this.ticks = [fittingTicks(x, this.width, true), fittingTicks(y, this.height, false)];
      const overhang = (tick, share) => Math.ceil(textWidth(tick.label) / 2 + 1 - share * this.width);
      const [first, last] = [this.ticks[0][0], this.ticks[0].at(-1)];
      this.left = Math.max(this.left, widestLabel(this.ticks[1]) + 10, overhang(first, first.share));
      this.right = Math.max(this.right, overhang(last, 1 - last.share));
    }
    this.xName.textContent = xName;
    Object.assign(this.xName.style, { paddingLeft: `${this.left}px`, width: `${this.left + Math.max(80, this.width)}px` });
    this.plot.batch(() => {
      this.plot.setSize({ width: this.left + this.width + this.right, height: TOP_MARGIN + this.height + X_AXIS_HEIGHT });
      this.plot.setData(data);
    });
  }

  /**
   * Tells a reader where the user looks: `point([across, up], stays)` in shares, `leave()`, and `press(event)`, which
   * returns whether it used the key. A click or a tap stays when the pointer has gone.
   */
  listen(reader, readout) {
    const area = this.plot.over;
    const sharesOf = event => {
      const box = area.getBoundingClientRect();
      return [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
    };
    area.onpointermove = event => reader.point(sharesOf(event), false);
    area.onclick = event => reader.point(sharesOf(event), true);
    area.onpointerleave = () => reader.leave();
    // Screen readers hear only the readout that is in use.
    this.element.onfocus = () => readout.setAttribute("aria-live", "polite");
    this.element.onblur = () => readout.removeAttribute("aria-live");
    this.element.onkeydown = event => {
      if (!event.altKey && !event.ctrlKey && !event.metaKey && reader.press(event)) event.preventDefault();
    };
  }
}
