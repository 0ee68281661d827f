// The time and the slice that are shown: their controls, and the address that follows them, as in #t=0.5&z=0.25.

const PLAY_MILLISECONDS = 6000;
// Browsers refuse a page that changes its address many times a second.
const ADDRESS_MILLISECONDS = 150;

const nearestIndex = (values, wanted) => nearest(Array.from(values.keys()), index => values[index] - wanted);

/** Returns the numbers in the address by name. URLSearchParams would take the + of 1e+3 for a space. */
function readAddress() {
  let text = location.hash.slice(1);
  try {
    text = decodeURIComponent(text);
  } catch {
    // A stray % spoils only the number that it stands in.
  }
  const entries = text.split("&").map(entry => entry.split("=")).map(([name, value = ""]) => [name.trim(), parseNumber(value)]);
  return new Map(entries.filter(([, value]) => Number.isFinite(value)));
}

class Timeline {
  constructor(frames, changed) {
    const times = frames.map(frame => frame.time);
    Object.assign(this, { frames, times, changed, digits: digitsToTellApart(times, 6), timer: 0 });
    this.slider = Object.assign(byId("frame"), { max: frames.length - 1, value: frames.length - 1, oninput: changed });
    byId("play").disabled = this.slider.disabled = frames.length < 2;
    byId("play").onclick = () => (this.timer ? this.pause() : this.play());
  }

  get frame() {
    return this.frames[this.slider.valueAsNumber];
  }

  get address() {
    return `t=${format(this.frame.time, this.digits)}`;
  }

  follow(address) {
    this.pause();
    this.slider.value = nearestIndex(this.times, Math.min(address.get("t") ?? Infinity, this.times.at(-1)));
  }

  label() {
    byId("time").textContent = `t = ${format(this.frame.time, this.digits)} `;
    add(byId("time"), "small", `step ${formatCount(this.frame.step)}`);
    this.slider.setAttribute("aria-valuetext", byId("time").textContent);
  }

  play() {
    const count = this.frames.length;
    const stride = Math.ceil(count / 100);
    const show = index => {
      this.slider.value = index;
      if (index >= count - 1) this.pause();
      this.changed();
    };
    byId("play").textContent = "Pause";
    this.timer = setInterval(() => show(this.slider.valueAsNumber + stride), Math.min(700, (PLAY_MILLISECONDS * stride) / count));
    if (this.slider.valueAsNumber === count - 1) show(0);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }
}

/** Chooses the slice of a 3D grid. Each plane keeps its own position. */
class Slicer {
  constructor(edges, changed) {
    this.centres = edges.map(nodes => nodes.subarray(1).map((node, i) => (nodes[i] + node) / 2));
    this.layers = this.centres.map(centres => centres.length >> 1);
    byId("slicer").hidden = false;
    byId("slice").oninput = () => {
      this.layers[this.slice.normal] = byId("slice").valueAsNumber;
      changed();
    };
    byId("normal").onchange = () => {
      this.placeSlider();
      changed();
    };
  }

  get slice() {
    const normal = Number(byId("normal").value);
    return { normal, position: this.centres[normal][this.layers[normal]] };
  }

  get address() {
    const { normal, position } = this.slice;
    return `${axisName(normal)}=${format(position, digitsToTellApart(this.centres[normal], 4))}`;
  }

  follow(address) {
    const normal = [0, 1, 2].find(axis => address.has(axisName(axis)));
    if (normal !== undefined) {
      byId("normal").value = normal;
      this.layers[normal] = nearestIndex(this.centres[normal], address.get(axisName(normal)));
    }
    this.placeSlider();
  }

  placeSlider() {
    const { normal } = this.slice;
    Object.assign(byId("slice"), { max: this.centres[normal].length - 1, value: this.layers[normal] });
  }

  label() {
    byId("position").textContent = this.address.replace("=", " = ");
    byId("slice").setAttribute("aria-valuetext", byId("position").textContent);
  }
}

/** Connects the controls and the address to `redraw`. Returns the timeline, and the slicer if there is one. */
async function connectControls(frames, redraw) {
  let pending = 0;
  const changed = () => {
    pending ||= setTimeout(() => {
      pending = 0;
      history.replaceState(null, "", `#${controls.map(control => control.address).join("&").replaceAll("−", "-")}`);
    }, ADDRESS_MILLISECONDS);
    redraw();
  };
  const controls = [new Timeline(frames, changed)];
  if (run.view.axes?.length === 3) controls.push(new Slicer(await edgesOf(run.view), changed));
  const follow = () => controls.forEach(control => control.follow(readAddress()));
  follow();
  addEventListener("hashchange", () => {
    follow();
    redraw();
  });
  return controls;
}
