// Runs in each page before its own scripts. It notes faults and the text drawn on canvases, which no element holds.

window.faults = [];
addEventListener("error", event => faults.push(event.message));
addEventListener("unhandledrejection", event => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", event => faults.push(`blocked: ${event.blockedURI}`));

const pens = CanvasRenderingContext2D.prototype;
const { clearRect, fillText } = pens;
pens.clearRect = function (...area) {
  this.canvas.labels = [];
  clearRect.apply(this, area);
};
pens.fillText = function (text, x, y) {
  const size = this.measureText(text);
  const box = { left: x - size.actualBoundingBoxLeft, right: x + size.actualBoundingBoxRight, top: y - size.actualBoundingBoxAscent, bottom: y + size.actualBoundingBoxDescent };
  this.canvas.labels.push({ text, isAcross: this.textAlign === "center", ...box });
  fillText.call(this, text, x, y);
};

/** Lists the labels that touch another, are cut off, or stand alone on an axis or a colour bar. */
window.badLabels = () => {
  const touch = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const clashes = labels => labels.flatMap((a, i) => labels.slice(0, i).filter(b => touch(a, b) || (a.text === b.text && a.isAcross === b.isAcross)).map(b => `${a.text} on ${b.text}`));
  const onCanvases = [...document.querySelectorAll("canvas")].flatMap(({ labels, width, height }) => [
    ...clashes(labels),
    ...labels.filter(box => box.left < 0 || box.top < 0 || box.right > width || box.bottom > height).map(({ text }) => `${text} is cut off`),
    ...[true, false].filter(across => labels.filter(label => label.isAcross === across).length < 2).map(() => `few labels: ${labels.map(label => label.text)}`),
  ]);
  const onBars = [...document.querySelectorAll(".scale .labels")].flatMap(row => {
    const labels = [...row.children].map(label => {
      const range = new Range();
      range.selectNodeContents(label);
      return { text: label.textContent, ...range.getBoundingClientRect().toJSON() };
    });
    return labels.length < 2 ? ["a colour bar has one label"] : clashes(labels);
  });
  return [...onCanvases, ...onBars];
};

/** Returns the figure or card with a title. */
window.titled = title => [...document.querySelectorAll("h3")].find(heading => heading.textContent === title).closest("figure, .card");

/** Returns the colours near a point of a plot, given in shares. */
window.coloursAt = (title, across, up, reach) => {
  const canvas = titled(title).querySelector("canvas");
  const [whole, area] = [canvas, titled(title).querySelector(".u-over")].map(element => element.getBoundingClientRect());
  const [x, y] = [area.left - whole.left + across * area.width, area.bottom - whole.top - up * area.height];
  const { data } = canvas.getContext("2d").getImageData(Math.round(x) - reach, Math.round(y) - reach, 2 * reach + 1, 2 * reach + 1);
  return Array.from({ length: data.length / 4 }, (_, i) => `rgb(${data.slice(4 * i, 4 * i + 3).join(", ")})`);
};
