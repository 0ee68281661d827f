// Unpacking the run's data, and writing numbers and text. What users wrote only ever becomes textContent.

const run = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);

function add(parent, tag, text = "", className = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  child.className = className;
  return child;
}

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function inflate(packed) {
  const stream = new DecompressionStream("deflate");
  const writer = stream.writable.getWriter();
  writer.write(packed);
  writer.close();
  const reader = stream.readable.getReader();
  const chunks = [];
  for (let read; !(read = await reader.read()).done; ) chunks.push(read.value);
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

function doublesOf(bytes, count = bytes.length / 8) {
  const data = new DataView(bytes.buffer);
  return Float64Array.from({ length: count }, (_, i) => data.getFloat64(8 * i));
}

const unpack = async base64 => doublesOf(await inflate(bytesOf(base64)));

async function unpackColumns(table) {
  const values = await unpack(table.values);
  const length = values.length / table.width;
  return Array.from({ length: table.width }, (_, column) =>
    Float64Array.from({ length }, (_, row) => values[row * table.width + column]));
}

/** The lowest and highest of the values that pass a test. */
function extent(arrays, test = Number.isFinite) {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (const value of values) if (test(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

function format(value, digits = 4) {
  const rounded = Number(value.toPrecision(Math.max(1, Math.min(17, digits))));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}

const formatCount = count => count.toLocaleString("en-US");
const formatSeconds = seconds =>
  seconds < 1 ? `${format(1000 * seconds, 2)} ms` : seconds < 3600 ? `${format(seconds, 3)} s` : `${format(seconds / 3600, 3)} h`;

