// The boundaries on the pictures; see BoundaryMarks.java.

// None of these is in viridis.
const BOUNDARY_COLOURS = ["#e6194b", "#ff8c00", "#f032e6", "#111111", "#9a6324", "#ff9eb5", "#00b8ff", "#800000"];
const boundaryColour = index => BOUNDARY_COLOURS[index % BOUNDARY_COLOURS.length];
const boundaryNames = run.boundaries?.list.map(boundary => boundary.name) ?? [];
const POINTING_REACH = 6;

function addSwatch(parent, boundary) {
  add(parent, "i", "", "swatch").style.background = boundaryColour(boundary);
}

/** Returns the marks of each boundary. */
function readMarks() {
  return Promise.all((run.boundaries?.list ?? []).map(async ({ marks }) => {
    let mark = 0;
    return (await unpack(marks)).map(change => (mark += change));
  }));
}

/** Returns one of the coordinates in a mark, counted from the last, as a share of the picture. */
function latticeShare(mark, coordinate) {
  const { lattice } = run.boundaries;
  return (Math.floor(mark / lattice ** coordinate) % lattice) / (lattice - 1);
}

function showBoundaryLegend(isShown) {
  byId("boundaries").replaceChildren(boundaryNames.length ? "Boundaries:" : "");
  boundaryNames.forEach((name, boundary) => {
    const entry = add(byId("boundaries"), "span");
    addSwatch(entry, boundary);
    entry.append(isShown(boundary) ? name : `${name} (not in this slice)`);
  });
}

/** The boundaries in one plane. A piece is [across, up, across, up] in shares: a segment, or a patch that is seen face on. */
class Outline {
  constructor(marks, plane) {
    this.boundaries = marks.map(own => {
      const pieces = { segments: [], patches: [] };
      own.forEach(mark => plane.addPiece(mark, pieces));
      return pieces;
    });
  }

  shows(boundary) {
    const { segments, patches } = this.boundaries[boundary];
    return segments.length + patches.length > 0;
  }

  /** Names the boundaries at a point of a picture of the given size. */
  namesAt([s, t], width, height) {
    const within = (value, a, b, reach) => value >= Math.min(a, b) - reach && value <= Math.max(a, b) + reach;
    const hits = reach => ([s0, t0, s1, t1]) => within(s, s0, s1, reach / width) && within(t, t0, t1, reach / height);
    return boundaryNames.filter((_, i) => this.boundaries[i].segments.some(hits(POINTING_REACH)) || this.boundaries[i].patches.some(hits(0)));
  }

  /** A porous surface has very many pieces, so they are drawn once for all pictures and frames. */
  paint(pen, { left, top, width, height }) {
    const margin = Math.ceil(4 * devicePixelRatio);
    if (this.size !== (this.size = `${width} ${height}`)) this.layer = this.drawLayer(width, height, margin);
    pen.drawImage(this.layer, left - margin, top - margin);
  }

  drawLayer(width, height, margin) {
    const layer = Object.assign(document.createElement("canvas"), { width: width + 2 * margin, height: height + 2 * margin });
    const pen = layer.getContext("2d");
    const inPixels = piece => piece.map((share, i) => margin + Math.round(i % 2 ? (1 - share) * height : share * width));
    this.boundaries.forEach(({ patches }, boundary) => {
      pen.fillStyle = pen.createPattern(stipple(boundaryColour(boundary)), "repeat");
      for (const [x0, y0, x1, y1] of patches.map(inPixels)) pen.fillRect(x0, y0, x1 - x0, y1 - y0);
    });
    this.boundaries.forEach(({ segments }, boundary) => {
      const lines = segments.map(inPixels);
      const length = lines.reduce((sum, [x0, y0, x1, y1]) => sum + Math.hypot(x1 - x0, y1 - y0), 0);
      // A long surface gets a thin line, which leaves the field in sight.
      const lineWidth = (length > 4 * (width + height) ? 1 : 4) * devicePixelRatio;
      Object.assign(pen, { strokeStyle: boundaryColour(boundary), lineWidth, lineCap: "round" });
      for (const [x0, y0, x1, y1] of lines) {
        pen.beginPath();
        pen.moveTo(x0, y0);
        pen.lineTo(x1 + 0.01, y1);
        pen.stroke();
      }
    });
    return layer;
  }
}

function stipple(colour) {
  const dot = Math.round(2 * devicePixelRatio);
  const tile = Object.assign(document.createElement("canvas"), { width: 3 * dot, height: 3 * dot });
  Object.assign(tile.getContext("2d"), { fillStyle: colour }).fillRect(0, 0, dot, dot);
  return tile;
}
