// The frames of the fields; see PackedFrame.java.

const flowFields = run.flowFields ?? [];
const fieldNames = [...run.species, ...flowFields];
const LEVELS = 256 ** run.bytesPerValue;
// A computed flow whose Péclet number over the whole domain is less than this is round-off.
const STILL_PECLET = 1e-11;

const axisName = axis => (run.view.radial ? "rz" : "xyz")[axis];

/** Reads a frame's header. Its values are unpacked only when it is shown. */
function readFrame(base64) {
  const bytes = bytesOf(base64);
  const header = doublesOf(bytes, 2 * (fieldNames.length + 1));
  const ranges = fieldNames.map((_, s) => [header[2 + 2 * s], header[3 + 2 * s]]);
  return { step: header[0], time: header[1], ranges, packed: bytes.subarray(8 * header.length) };
}

async function longestSide() {
  const { ends, box } = run.view;
  const corners = box && (await unpack(box));
  const spans = ends ? [await unpack(ends)] : corners ? [corners.slice(0, 2), corners.slice(2)] : await edgesOf(run.view);
  return Math.max(...spans.map(span => span.at(-1) - span[0]));
}

/** Reads the frames, and zeroes the speed and any potential of those in which nothing flows. */
async function readFrames() {
  const frames = run.frames.map(readFrame);
  const hasComputedFlow = flowFields.length === 2;
  const stillSpeed = hasComputedFlow ? (STILL_PECLET * run.diffusivity) / (await longestSide()) : 0;
  for (const frame of frames.filter(({ ranges }) => ranges.at(-1)[1] > 0 && ranges.at(-1)[1] < stillSpeed)) {
    frame.ranges.fill([0, 0], flowFields[0].endsWith("potential") ? -2 : -1);
    frame.stillSpeed = stillSpeed;
  }
  return frames;
}

/** Returns each field's `values`, and the `text` of one of them, which has only the digits that the levels hold. */
async function fieldsOf(frame) {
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
    const spacing = (high - low) / (LEVELS - 1);
    const values = levels.map(level => low + level * spacing);
    return { values, text: index => formatWithin(values[index], spacing, low < 0) };
  });
}

function fieldNote(frames) {
  const notes = [`Each field is kept at ${formatCount(LEVELS)} levels between a frame's extremes, so a value's last digit may be off by one.`];
  if (run.view.size < run.meshCells) {
    notes.push(run.view.kind === "raster" ? "Each pixel shows the cell under it."
      : `Cells are averaged in ${formatCount(run.view.size)} groups${run.materials ? ", over their fluid" : ""}.`);
  }
  if (run.materials?.view?.size < run.meshCells) {
    notes.push(`The materials are sampled at ${formatCount(run.materials.view.size)} cells.`);
  }
  const still = frames.find(frame => frame.stillSpeed);
  if (still) notes.push(`A frame whose speeds are all under ${format(still.stillSpeed, 1)} holds only round-off, and shows 0.`);
  if (run.framesLeftOut) notes.push(`${formatCount(frames.length)} of the frames are shown, to keep this page small.`);
  return notes.join(" ");
}
