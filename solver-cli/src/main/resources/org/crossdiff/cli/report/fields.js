// The fields: profiles in 1D, and a coloured picture for each field in 2D and 3D.

// Viridis (van der Walt and Smith, CC0), at nine even stops.
const VIRIDIS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
const PALETTE = Array.from({ length: 256 }, (_, level) => {
  const position = (level / 255) * (VIRIDIS.length - 1);
  const stop = Math.min(VIRIDIS.length - 2, Math.floor(position));
  return [16, 8, 0].map(shift => {
    const [from, to] = [(VIRIDIS[stop] >> shift) & 255, (VIRIDIS[stop + 1] >> shift) & 255];
    return Math.round(from + (position - stop) * (to - from));
  });
});
const MAX_ASPECT = 8;
const OUTSIDE = -1;
const flowFields = run.flowFields ?? [];
const fieldNames = [...run.species, ...flowFields];

/** Reads a frame's header; see PackedFrame.java. Its values are unpacked only when it is shown. */
function readFrame(base64) {
  const bytes = bytesOf(base64);
  const header = doublesOf(bytes, 2 * (fieldNames.length + 1));
  const ranges = fieldNames.map((_, s) => [header[2 + 2 * s], header[3 + 2 * s]]);
  return { step: header[0], time: header[1], ranges, packed: bytes.subarray(8 * header.length) };
}

async function frameValues(frame) {
  const bytes = await inflate(frame.packed);
  const [size, depth] = [run.view.size, run.bytesPerValue];
  return frame.ranges.map(([low, high], s) => {
    const levels = new Float64Array(size);
    for (let plane = s * depth; plane < (s + 1) * depth; plane++) {
      for (let i = 0, byte = 0; i < size; i++) {
        byte = (byte + bytes[plane * size + i]) & 255;
        levels[i] = 256 * levels[i] + byte;
      }
    }
    return levels.map(level => low + (level / (256 ** depth - 1)) * (high - low));
  });
}

const axisName = axis => (run.view.radial ? "rz" : "xyz")[axis];

/** Each kind of display returns a function that draws values on given ranges, both by field. */
async function profileDisplay(materials) {
  const [xs, ends] = [await unpack(run.view.positions), await unpack(run.view.ends)];
  const addChart = (title, names, first, height) => {
    const figure = add(byId("fields"), "figure");
    add(figure, "h3", title);
    return { figure, chart: new LineChart(figure, names, height), own: all => all.slice(first, first + names.length) };
  };
  const charts = [
    addChart("Mole fractions", run.species, 0, 340),
    ...flowFields.map((name, i) => addChart(name, [name], run.species.length + i, 340)),
  ];
  const bands = materials?.bands(ends) ?? [];
  materials?.addLegend(charts[0].figure);
  return (values, ranges) => {
    const lines = values.map(line => line.map((value, i) => (materials?.solids[i] ? NaN : value)));
    for (const { chart, own } of charts) {
      chart.draw({ x: linearAxis(ends), y: linearAxis(extent(own(ranges))), xName: axisName(0), xs, lines: own(lines), bands });
    }
  };
}

/** A plane has two `axes`, their `spans`, and `lookup(width, height)`, which maps a pixel to the index of its value. */
async function rasterPlanes() {
  const { width, height } = run.view;
  const [box, runs] = [await unpack(run.view.box), await unpack(run.view.runs)];
  const owners = new Int32Array(width * height);
  for (let i = 0, pixel = 0, owner = 0; i < runs.length; i += 2) {
    owner += runs[i];
    owners.fill(owner, pixel, (pixel += runs[i + 1]));
  }
  const lookup = (across, up) => (i, j) =>
    owners[Math.floor(((j + 0.5) / up) * height) * width + Math.floor(((i + 0.5) / across) * width)];
  return () => ({ axes: [0, 1], spans: [box.slice(0, 2), box.slice(2)], lookup });
}

const edgesOf = view => Promise.all(view.axes.map(axis => unpack(axis.edges)));

/** Returns a function that gives the axis across the chosen slice, and the position on it. */
async function slicer() {
  if (run.view.axes?.length !== 3) return () => [2, 0];
  const edges = await edgesOf(run.view);
  byId("slicer").hidden = false;
  let shownNormal;
  return () => {
    const [normal, slider] = [Number(byId("normal").value), byId("slice")];
    const count = edges[normal].length - 1;
    if (normal !== shownNormal) Object.assign(slider, { max: count - 1, value: count >> 1 });
    shownNormal = normal;
    const position = (edges[normal][slider.valueAsNumber] + edges[normal][slider.valueAsNumber + 1]) / 2;
    byId("position").textContent = `${axisName(normal)} = ${format(position)}`;
    return [normal, position];
  };
}

async function blockPlanes(view) {
  const edges = await edgesOf(view);
  const counts = edges.map(nodes => nodes.length - 1);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const span = axis => [edges[axis][0], edges[axis].at(-1)];
  const offsets = (axis, pixels) => {
    const [low, high] = span(axis);
    let block = 0;
    return Int32Array.from({ length: pixels }, (_, pixel) => {
      while (edges[axis][block + 1] < low + ((pixel + 0.5) / pixels) * (high - low)) block++;
      return block * strides[axis];
    });
  };
  return ([normal, position]) => {
    const base = edges.length < 3 ? 0 : (edges[normal].findIndex(edge => edge > position) - 1) * strides[normal];
    const axes = [0, 1, 2].filter(axis => axis !== normal);
    const lookup = (across, up) => {
      const [columns, rows] = [offsets(axes[0], across), offsets(axes[1], up)];
      return (i, j) => base + columns[i] + rows[j];
    };
    return { axes, spans: axes.map(span), lookup };
  };
}

async function pictureDisplay(materials) {
  const chosenSlice = await slicer();
  const planeAt = await (run.view.kind === "raster" ? rasterPlanes() : blockPlanes(run.view));
  const materialPlaneAt = run.materials?.view ? await blockPlanes(run.materials.view) : planeAt;
  const pictures = fieldNames.map((name, s) => new Picture(name, s < run.species.length ? `mole fraction of ${name}` : name));
  const materialPicture = materials && new Picture("Materials", "Where the materials lie");
  materials?.addLegend(materialPicture.figure);
  byId("outlines-option").hidden = run.view.size < run.meshCells || run.meshCells > 10_000 * (run.view.axes?.[2]?.cells ?? 1);
  return (values, ranges) => {
    const slice = chosenSlice();
    const plane = planeAt(slice);
    const [across, up] = plane.spans.map(([low, high]) => high - low);
    plane.aspect = Math.max(1 / MAX_ASPECT, Math.min(MAX_ASPECT, across / up));
    plane.stretch = across / up / plane.aspect;
    byId("fields").classList.toggle("wide", plane.aspect > 3);
    pictures.forEach((picture, s) => {
      const shading = valueShading(values[s], linearAxis(ranges[s]));
      picture.draw(plane, materials?.blanking(shading) ?? shading);
    });
    materialPicture?.draw({ ...plane, ...materialPlaneAt(slice) }, materials.shading());
  };
}

/** Counts the leading digits that the ends of a scale share, as a pressure's do. */
const sharedDigits = scale => Math.max(0, Math.floor(Math.log10(Math.abs(scale.value(1)) / (scale.value(1) - scale.value(0)))));

/** A shading gives the `colour` of a value's index at a pixel, and its `text`. It may have a `scale` for a colour bar. */
const valueShading = (values, scale) => ({
  scale,
  colour: index => PALETTE[Math.max(0, Math.min(255, Math.round(255 * scale.share(values[index]))))],
  text: index => format(values[index], 2 * run.bytesPerValue + sharedDigits(scale)),
});

/** One field or the materials on a plane, with axes and any colour bar. */
class Picture {
  constructor(name, label) {
    const figure = add(byId("fields"), "figure");
    const title = add(figure, "figcaption", "", "title");
    add(title, "h3", name);
    Object.assign(this, { label, figure, readout: add(title, "span", "", "readout"), canvas: add(figure, "canvas") });
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", label);
    this.canvas.onpointerleave = () => (this.readout.textContent = "");
  }

  draw(plane, shading) {
    const [x, y] = plane.spans.map(span => linearAxis(span));
    const left = 26 + labelWidth(prepare(this.canvas, this.canvas.clientHeight), y.ticks(6));
    const room = this.canvas.clientWidth - left - 10;
    const width = Math.max(8, Math.round(Math.min(room, 420 * plane.aspect)));
    const box = { left, top: 8, width, height: Math.max(1, Math.round(width / plane.aspect)) };
    const bottom = box.top + box.height;
    const pen = prepare(this.canvas, bottom + (shading.scale ? 92 : 38));
    this.paint(pen, box, plane, shading, [x, y]);
    drawAxes(pen, box, x, y, y.ticks(Math.min(6, box.height / 35)), false);
    const [xName, yName] = plane.axes.map(axisName);
    const factor = format(Math.max(plane.stretch, 1 / plane.stretch), 2);
    const remark = factor === "1" ? "" : `   (${plane.stretch > 1 ? yName : xName} is stretched ${factor} times)`;
    write(pen, xName + remark, left + width / 2, bottom + 28, "center");
    write(pen, yName, 0, box.top + box.height / 2, "left");
    if (shading.scale) this.drawColourBar(pen, shading.scale, left, bottom + 42, Math.min(room, Math.max(220, Math.min(width, 420))));
  }

  paint(pen, box, plane, shading, [x, y]) {
    const [across, up] = [box.width, box.height].map(length => Math.round(length * devicePixelRatio));
    const indexAt = plane.lookup(across, up);
    const image = pen.createImageData(across, up);
    const outlined = byId("outlines").checked;
    for (let j = 0; j < up; j++) {
      for (let i = 0, at = 4 * across * (up - 1 - j); i < across; i++, at += 4) {
        const index = indexAt(i, j);
        if (index === OUTSIDE) continue;
        const colour = shading.colour(index, i, j);
        const edge = outlined && i > 0 && j > 0 && (indexAt(i - 1, j) !== index || indexAt(i, j - 1) !== index);
        for (let channel = 0; channel < 3; channel++) image.data[at + channel] = colour[channel];
        image.data[at + 3] = edge ? 150 : 255;
      }
    }
    pen.putImageData(image, Math.round(box.left * devicePixelRatio), Math.round(box.top * devicePixelRatio));
    this.canvas.onpointermove = event => {
      const [s, t] = [(event.offsetX - box.left) / box.width, 1 - (event.offsetY - box.top) / box.height];
      const index = s >= 0 && s < 1 && t >= 0 && t < 1 ? indexAt(Math.floor(s * across), Math.floor(t * up)) : OUTSIDE;
      this.readout.textContent = index === OUTSIDE ? ""
        : `${shading.text(index)} at (${format(x.value(s), 3)}, ${format(y.value(t), 3)})`;
    };
  }

  drawColourBar(pen, colours, left, top, width) {
    const gradient = pen.createLinearGradient(left, 0, left + width, 0);
    PALETTE.forEach((colour, level) => gradient.addColorStop(level / 255, `rgb(${colour})`));
    pen.fillStyle = gradient;
    pen.fillRect(left, top, width, 10);
    for (const tick of fittingTicks(pen, colours, width)) {
      const at = left + colours.share(tick.value) * (width - 1);
      stroke(pen, MUTED, at, top + 10, at, top + 14);
      write(pen, tick.label, at, top + 23, "center");
    }
    write(pen, this.label, left + width / 2, top + 40, "center", INK);
  }
}

