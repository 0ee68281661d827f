// Unpacking a page's data, and writing its text. What users wrote only ever becomes textContent.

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

function addCard(parent, title, note) {
  const card = add(parent, "section", "", "card");
  add(card, "h3", title);
  add(card, "p", note, "note");
  return card;
}

/** `build` makes the page's elements, and returns a function that draws them at the window's present width. */
async function showPage(title, build) {
  document.title = `${title} · crossdiff`;
  byId("name").textContent = title;
  try {
    const draw = await build();
    let width = document.body.clientWidth;
    await draw();
    // Also fires when a scroll bar appears; the first drawing is what makes the page long enough for one.
    new ResizeObserver(() => {
      if (width !== (width = document.body.clientWidth)) requestAnimationFrame(() => draw());
    }).observe(document.body);
  } catch (fault) {
    Object.assign(byId("message"), { textContent: `This browser could not draw the page: ${fault}`, hidden: false });
    throw fault;
  } finally {
    document.querySelector("main").removeAttribute("aria-busy");
  }
}
