"use strict";

const INK = "#1c2430", GREY = "#aab0b8", FAINT = "#d9dde3", ACCENT = "#e4572e", TEAL = "#26828e";
const SCALE = [[42, 10, 74], [61, 74, 137], [38, 130, 142], [63, 184, 115], [176, 221, 47], [253, 240, 138]];
const NO_DATA = 255;

/** Red, green and blue for a share of the colour scale. */
function colour(share) {
  const place = Math.max(0, Math.min(0.9999, share)) * (SCALE.length - 1), step = Math.floor(place);
  return SCALE[step].map((from, i) => from + (SCALE[step + 1][i] - from) * (place - step));
}

/** At most so many round values within a range. */
function ticks([from, to], most) {
  const least = Math.abs(to - from) / most, power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= least), values = [];
  for (let i = Math.ceil(Math.min(from, to) / step); i * step <= Math.max(from, to) && values.length <= most; i++) {
    values.push(Number((i * step).toPrecision(10)));
  }
  return values;
}

/** Clears a canvas, at the screen's resolution, and returns its pen and the room that axes have on it. */
function sheet(canvas) {
  const ratio = window.devicePixelRatio || 1, pen = canvas.getContext("2d");
  canvas.width = canvas.clientWidth * ratio;
  canvas.height = canvas.clientHeight * ratio;
  pen.scale(ratio, ratio);
  pen.font = "12px system-ui, sans-serif";
  return {pen, box: {left: 58, top: 8, width: canvas.clientWidth - 70, height: canvas.clientHeight - 54}};
}

/** A pair of axes. `stretch` maps the vertical one's values to an even scale. */
class Axes {
  constructor({pen, box}, x, y, stretch = value => value) {
    Object.assign(this, {pen, ...box, x, y, stretch});
  }

  px(value) {
    return this.left + (value - this.x[0]) / (this.x[1] - this.x[0]) * this.width;
  }

  py(value) {
    const [from, to] = this.y.map(this.stretch);
    return this.top + (to - this.stretch(value)) / (to - from) * this.height;
  }

  text(text, x, y, align = "center", fill = INK) {
    Object.assign(this.pen, {fillStyle: fill, textAlign: align, textBaseline: "middle"});
    this.pen.fillText(text, x, y);
  }

  /** Through points given in the axes' values; null breaks it. */
  line(points, stroke = INK, width = 1) {
    const pen = Object.assign(this.pen, {strokeStyle: stroke, lineWidth: width});
    pen.beginPath();
    points.forEach((point, i) => point && pen[points[i - 1] ? "lineTo" : "moveTo"](this.px(point[0]), this.py(point[1])));
    pen.stroke();
  }

  disc(x, y, radius, fill) {
    this.pen.fillStyle = fill;
    this.pen.beginPath();
    this.pen.arc(this.px(x), this.py(y), radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  block([x0, x1], [y0, y1], fill) {
    this.pen.fillStyle = fill;
    this.pen.fillRect(this.px(x0), this.py(y1), this.px(x1) - this.px(x0), this.py(y0) - this.py(y1));
  }

  /** Fills the axes with a packed image from a trigger's plot. */
  image({rows, levels}) {
    const bytes = atob(levels), small = document.createElement("canvas");
    const pixels = new ImageData(bytes.length / rows, rows);
    for (let i = 0; i < bytes.length; i++) {
      const level = bytes.charCodeAt(i);
      pixels.data.set([...(level === NO_DATA ? [217, 221, 227] : colour(level / (NO_DATA - 1))), 255], 4 * i);
    }
    Object.assign(small, {width: pixels.width, height: rows}).getContext("2d").putImageData(pixels, 0, 0);
    this.pen.imageSmoothingEnabled = false;
    this.pen.drawImage(small, this.left, this.top, this.width, this.height);
    return this;
  }

  /** An axis with no label gets no ticks. */
  frame(xLabel, yLabel, yTicks = ticks(this.y, Math.max(4, this.height / 40))) {
    const pen = Object.assign(this.pen, {strokeStyle: INK, fillStyle: INK, lineWidth: 1});
    const bottom = this.top + this.height, number = value => String(value).replace("-", "\u2212");
    pen.strokeRect(this.left - 0.5, this.top - 0.5, this.width + 1, this.height + 1);
    for (const tick of xLabel ? ticks(this.x, this.width / 45) : []) {
      pen.fillRect(Math.round(this.px(tick)), bottom, 1, 5);
      this.text(number(tick), this.px(tick), bottom + 14);
    }
    for (const tick of yLabel ? yTicks : []) {
      pen.fillRect(this.left - 5, Math.round(this.py(tick)), 5, 1);
      this.text(number(tick), this.left - 8, this.py(tick), "right");
    }
    this.text(xLabel, this.left + this.width / 2, bottom + 32);
    pen.save();
    pen.rotate(-Math.PI / 2);
    this.text(yLabel, -this.top - this.height / 2, 8);
    pen.restore();
  }
}
