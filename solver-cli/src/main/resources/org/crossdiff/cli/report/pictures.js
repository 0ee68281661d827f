// The fields in 2D and 3D, as a coloured picture each.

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
const MOST_OUTLINED_CELLS = 10_000;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** Returns a function that draws the fields on the given ranges, in a slice. */
async function pictureDisplay(materials, marks) {
  const planeAt = await (run.view.kind === "raster" ? rasterPlanes() : blockPlanes(run.view));
  const materialPlaneAt = run.materials?.view ? await blockPlanes(run.materials.view) : planeAt;
  const spot = new Spot();
  const pictures = fieldNames.map((name, s) => new Picture(name, s < run.species.length ? `mole fraction of ${name}` : name, spot));
  const materialPicture = materials && new Picture("Materials", "Where the materials lie", spot);
  materials?.addLegend(materialPicture.figure);
  byId("outlines-option").hidden = Boolean(run.view.outside) || run.view.size < run.meshCells || run.meshCells > MOST_OUTLINED_CELLS * (run.view.axes?.[2]?.cells ?? 1);
  byId("marks-option").hidden = !marks.length;
  let [outlinedSlice, outline] = [];
  return (fields, ranges, slice) => {
    const plane = planeAt(slice);
    if (outlinedSlice !== (outlinedSlice = JSON.stringify(slice))) {
      outline = new Outline(marks, plane);
      showBoundaryLegend(boundary => outline.shows(boundary));
    }
    const [across, up] = plane.spans.map(([low, high]) => high - low);
    const aspect = Math.max(1 / MAX_ASPECT, Math.min(MAX_ASPECT, across / up));
    Object.assign(plane, { outline, aspect, stretch: across / up / aspect });
    byId("fields").classList.toggle("wide", aspect > 3);
    pictures.forEach((picture, s) => {
      const shading = valueShading(fields[s], ranges[s]);
      picture.draw(plane, materials?.blanking(shading) ?? shading);
    });
    materialPicture?.draw({ ...plane, ...materialPlaneAt(slice) }, materials.shading());
  };
}

/** A shading gives the `colour` of a value's index at a pixel, and its `text`. It may have a `range` for a colour bar. */
function valueShading({ values, text }, range) {
  const { share } = linearAxis(range);
  return { range, text, colour: index => PALETTE[Math.max(0, Math.min(255, Math.round(255 * share(values[index])))) || 0] };
}

/** The point that all pictures read off, in shares: where the pointer is, or else where a click, a tap or a key left it. */
class Spot {
  pictures = [];

  get shares() {
    return this.pointed ?? this.kept;
  }

  move(pointed, kept) {
    Object.assign(this, { pointed, kept });
    this.pictures.forEach(picture => picture.readOff());
  }
}

/** One field or the materials on a plane, with axes, a readout and any colour bar. */
class Picture {
  constructor(name, label, spot) {
    const figure = add(byId("fields"), "figure");
    add(figure, "h3", name);
    const axes = new Axes(figure, label, false, { series: [{}], hooks: { draw: [plot => this.plane && this.paint(plot)] } });
    Object.assign(this, { label, spot, figure, axes, ring: add(axes.plot.over, "div", "", "ring") });
    this.scale = add(figure, "div", "", "scale");
    this.readout = add(figure, "div", "", "readout");
    axes.listen(this, this.readout);
    spot.pictures.push(this);
  }

  draw(plane, shading) {
    Object.assign(this, { plane, shading });
    const [x, y] = plane.spans.map(span => linearAxis(span));
    const [xName, yName] = plane.axes.map(axisName);
    const factor = format(Math.max(plane.stretch, 1 / plane.stretch), 2);
    const remark = factor === "1" ? "" : `; ${plane.stretch > 1 ? yName : xName} is stretched ${factor} times`;
    this.axes.draw(x, y, `${xName} across, ${yName} up${remark}`, [[0, 1]], room => {
      const width = Math.round(Math.min(room, 420 * plane.aspect));
      return [width, Math.round(width / plane.aspect)];
    });
    if (shading.range) this.showScale(shading.range);
    this.readOff();
  }

  paint({ ctx: pen, bbox }) {
    const [left, top, across, up] = [bbox.left, bbox.top, bbox.width, bbox.height].map(Math.round);
    const indexAt = this.plane.lookup(across, up);
    const image = pen.createImageData(across, up);
    const outlined = byId("outlines").checked;
    for (let j = 0; j < up; j++) {
      for (let i = 0, at = 4 * across * (up - 1 - j); i < across; i++, at += 4) {
        const index = indexAt(i, j);
        if (index === OUTSIDE) continue;
        const colour = this.shading.colour(index, i, j);
        const edge = outlined && i > 0 && j > 0 && (indexAt(i - 1, j) !== index || indexAt(i, j - 1) !== index);
        for (let channel = 0; channel < 3; channel++) image.data[at + channel] = colour[channel];
        image.data[at + 3] = edge ? 150 : 255;
      }
    }
    pen.putImageData(image, left, top);
    if (boundaryNames.length && byId("marks").checked) this.plane.outline.paint(pen, { left, top, width: across, height: up });
    this.pixels = { across, up, indexAt };
  }

  /** The bar names both its ends, and its middle if there is room. */
  showScale([low, high]) {
    const { left, width, element } = this.axes;
    const length = Math.min(element.clientWidth - left - 10, Math.max(220, Math.min(width, 420)));
    Object.assign(this.scale.style, { marginLeft: `${left}px`, width: `${length}px` });
    this.scale.replaceChildren();
    if (isLevel([low, high])) return add(this.scale, "div", `${this.label}: ${format(high, 6)} everywhere`);
    add(this.scale, "div", "", "bar").style.background = `linear-gradient(to right, ${VIRIDIS.map(colour => `#${colour.toString(16)}`)})`;
    const values = [low, (low + high) / 2, high];
    const labels = values.map(value => format(value, digitsToTellApart(values, 2) + 1));
    if (3 * (Math.max(...labels.map(textWidth)) + 8) > length) labels.splice(1, 1);
    const row = add(this.scale, "div", "", "labels");
    labels.forEach(label => add(row, "span", label));
    add(this.scale, "div", this.label);
  }

  pixelAt([s, t]) {
    const { across, up } = this.pixels;
    return [Math.max(0, Math.min(across - 1, Math.floor(s * across))), Math.max(0, Math.min(up - 1, Math.floor(t * up)))];
  }

  readOff() {
    const { shares } = this.spot;
    this.ring.hidden = !shares;
    this.readout.replaceChildren();
    if (!shares) return;
    Object.assign(this.ring.style, { left: `${100 * shares[0]}%`, bottom: `${100 * shares[1]}%` });
    const index = this.pixels.indexAt(...this.pixelAt(shares));
    const lengths = [this.axes.width, this.axes.height];
    const place = this.plane.spans.map(([low, high], i) => formatRounded(low + shares[i] * (high - low), (high - low) / lengths[i] / 10));
    const boundaries = this.plane.outline.namesAt(shares, ...lengths).map(name => `, on ${name}`);
    add(this.readout, "b", index === OUTSIDE ? "outside the mesh" : this.shading.text(index));
    this.readout.append(` at (${place.join(", ")})${boundaries.join("")}`);
  }

  point(shares, stays) {
    this.spot.move(...(stays ? [undefined, shares] : [shares, this.spot.kept]));
  }

  leave() {
    this.spot.move(undefined, this.spot.kept);
  }

  press({ key, shiftKey }) {
    if (!ARROWS[key] && key !== "Escape") return false;
    const { across, up } = this.pixels;
    let pixel = this.pixelAt(this.spot.shares ?? [0.5, 0.5]);
    const cells = ARROWS[key] && this.spot.shares ? (shiftKey ? 10 : 1) : 0;
    for (let moved = 0; moved < cells; moved++) pixel = this.nextCell(pixel, ARROWS[key]);
    this.spot.move(undefined, ARROWS[key] && [(pixel[0] + 0.5) / across, (pixel[1] + 0.5) / up]);
    return true;
  }

  /** Returns the pixel halfway through the next cell in a direction, or that at the picture's edge. */
  nextCell([i, j], [di, dj]) {
    const { across, up, indexAt } = this.pixels;
    const at = steps => [i + steps * di, j + steps * dj];
    const isInside = ([i, j]) => i >= 0 && i < across && j >= 0 && j < up;
    const endOfCell = steps => {
      while (isInside(at(steps + 1)) && indexAt(...at(steps + 1)) === indexAt(...at(steps))) steps++;
      return steps;
    };
    const end = endOfCell(0);
    return at(isInside(at(end + 1)) ? (end + 1 + endOfCell(end + 1)) >> 1 : end);
  }
}
