// What lies where in a picture. A plane has two `axes` and their `spans`; `lookup(width, height)`, which maps a pixel to the
// index of its value; and `addPiece(mark, pieces)`, which places a boundary's mark for an Outline.

const OUTSIDE = -1;

const edgesOf = view => Promise.all(view.axes.map(axis => unpack(axis.edges)));

/** Each kind returns a function that gives the plane of a slice. */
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
  const addPiece = (mark, { segments }) => segments.push([3, 2, 1, 0].map(coordinate => latticeShare(mark, coordinate)));
  return () => ({ axes: [0, 1], spans: [box.slice(0, 2), box.slice(2)], lookup, addPiece });
}

async function blockPlanes(view) {
  const edges = await edgesOf(view);
  const outside = view.outside && (await inflate(bytesOf(view.outside)));
  const counts = [0, 1, 2].map(axis => (edges[axis]?.length ?? 2) - 1);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const span = axis => [edges[axis][0], edges[axis].at(-1)];
  const edgeShare = (axis, edge) => (edges[axis][edge] - edges[axis][0]) / (edges[axis].at(-1) - edges[axis][0]);
  const offsets = (axis, pixels) => {
    let block = 0;
    return Int32Array.from({ length: pixels }, (_, pixel) => {
      while (edgeShare(axis, block + 1) < (pixel + 0.5) / pixels) block++;
      return block * strides[axis];
    });
  };
  return ({ normal, position }) => {
    const layer = edges.length < 3 ? 0 : edges[normal].findIndex(edge => edge > position) - 1;
    const axes = [0, 1, 2].filter(axis => axis !== normal);
    const lookup = (across, up) => {
      const [columns, rows] = [offsets(axes[0], across), offsets(axes[1], up)];
      const indexAt = (i, j) => layer * strides[normal] + columns[i] + rows[j];
      return outside ? (i, j) => (outside[indexAt(i, j)] ? OUTSIDE : indexAt(i, j)) : indexAt;
    };
    const addPiece = (mark, { segments, patches }) => {
      const side = Math.floor(mark / view.size);
      const block = axis => Math.floor((mark % view.size) / strides[axis]) % counts[axis];
      if (block(normal) !== layer) return;
      const corner = end => axes.map(axis => edgeShare(axis, block(axis) + (axis === side >> 1 ? side & 1 : end)));
      (side >> 1 === normal ? patches : segments).push([...corner(0), ...corner(1)]);
    };
    return { axes, spans: axes.map(span), lookup, addPiece };
  };
}
