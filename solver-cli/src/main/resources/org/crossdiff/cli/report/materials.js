// The materials: their colours, their legend, and the blanking of solids. A code is 0 for free fluid, and else one more
// than the material's index; see MaterialPicture.java.

// Viridis has no grey, so grey always means solid.
const HATCH = [[208, 208, 208], [176, 176, 176]];
const SOLID_COLOURS = [0x555555, 0xa0a0a0, 0x222222, 0x7a7a7a, 0xc4c4c4];
const POROUS_COLOURS = [0xf2c879, 0x8fc7a8, 0xd9a3c7, 0x8fb4e3, 0xe89a7c, 0xc9cf7a, 0xb3a3e0, 0xc2a184];
const FREE_COLOUR = 0xdcecf7;
const NO_CELL = 255;

class Materials {
  static async read() {
    const bytes = base64 => inflate(bytesOf(base64));
    return run.materials && new Materials(await bytes(run.materials.codes), await bytes(run.view.solids));
  }

  /** `codes` are by place in the materials' own picture; `solids` by value of a frame, with 0 where there is fluid. */
  constructor(codes, solids) {
    let [solid, porous] = [0, 0];
    const entries = run.materials.legend.map((entry, code) => {
      const colour = code === 0 ? FREE_COLOUR
        : entry.solid ? SOLID_COLOURS[solid++ % SOLID_COLOURS.length] : POROUS_COLOURS[porous++ % POROUS_COLOURS.length];
      const label = entry.solid ? `${entry.name} (solid)` : entry.name;
      return { ...entry, label, colour: [16, 8, 0].map(shift => (colour >> shift) & 255) };
    });
    Object.assign(this, { codes, solids, entries });
  }

  shading() {
    const entry = index => this.entries[this.codes[index]];
    return { colour: index => entry(index).colour, text: index => entry(index).label };
  }

  /** Returns a species' shading with the solids hatched. */
  blanking(shading) {
    const hatch = (i, j) => HATCH[((i + j) / devicePixelRatio) % 6 < 1.5 ? 1 : 0];
    return {
      range: shading.range,
      colour: (index, i, j) => (this.solids[index] ? hatch(i, j) : shading.colour(index)),
      text: index => (this.solids[index] ? this.entries[this.solids[index]].label : shading.text(index)),
    };
  }

  /** Returns the stretches of one material on a line. */
  bands([low, high]) {
    const position = place => low + (place / this.codes.length) * (high - low);
    const bands = [];
    this.codes.forEach((code, place) => {
      if (code !== this.codes[place - 1]) {
        const entry = code === NO_CELL ? { label: "outside the mesh", solid: true, colour: [255, 255, 255] } : this.entries[code];
        bands.push({ from: position(place), label: entry.label, colour: entry.colour, isGap: entry.solid });
      }
      bands.at(-1).to = position(place + 1);
    });
    return bands;
  }

  addLegend(parent) {
    const legend = add(parent, "div", "", "legend materials");
    this.entries.forEach(({ name, share, solid, porosity, varies, colour }, code) => {
      if (code === 0 && share === 0) return;
      const entry = add(legend, "span");
      // The solids of a Gmsh mesh are holes in it.
      const isHole = solid && !run.view.axes && !this.codes.includes(code);
      add(entry, "i").style.background = isHole ? "none" : `rgb(${colour})`;
      add(entry, "b", name);
      const kind = solid ? ", solid" : code === 0 || share === 0 ? "" : `, ${varies ? "mean " : ""}porosity ${format(porosity, 3)}`;
      entry.append(` ${format(100 * share, 3)} %${kind}`);
    });
  }
}
