// Numbers as text, with no more digits than are known, and back.

const withMinus = text => text.replace("+", "").replaceAll("-", "−");
const isPlain = value => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
const exponentOf = value => Number(value.toExponential().split("e")[1]);

function format(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(Math.max(1, Math.min(17, digits))));
  return withMinus(isPlain(rounded) ? String(rounded) : rounded.toExponential());
}

/** Returns the fewest digits, from `least` up, with which neighbours that differ also read differently. */
function digitsToTellApart(values, least) {
  let digits = least;
  const isBlurred = (value, i) => i > 0 && value !== values[i - 1] && format(value, digits) === format(values[i - 1], digits);
  while (digits < 17 && values.some(isBlurred)) digits++;
  return digits;
}

/** Rounds to the least power of ten that is no less than `spacing`, and keeps the trailing zeros. */
function formatRounded(value, spacing) {
  const place = Math.max(Math.ceil(Math.log10(spacing)), value === 0 ? -Infinity : exponentOf(value) - 11);
  const rounded = Number(`${Math.round(value / 10 ** place)}e${place}`);
  if (rounded === 0) return "0";
  return withMinus(isPlain(rounded) && place <= 0 ? rounded.toFixed(-place) : rounded.toExponential(exponentOf(rounded) - place));
}

/** Writes a value that may be off by half a `spacing`: true to one unit of its last digit, or as a bound if it has none. */
function formatWithin(value, spacing, mayBeNegative) {
  if (!(spacing > 1e-300) || !Number.isFinite(value)) return format(value, 6);
  const text = formatRounded(value, spacing);
  if (text !== "0") return text;
  const most = Math.abs(value) + spacing / 2;
  const unit = 10 ** exponentOf(most);
  return `${mayBeNegative ? "0 ±" : "<"} ${format((Math.floor(most / unit) + 1) * unit, 1)}`;
}

/** Reads the number that a text starts with, which may have been copied from the page. */
const parseNumber = text => parseFloat(text.replaceAll("−", "-"));

const formatCount = count => count.toLocaleString("en-US");
