// The drawings. Points are fractions of the modulus, from 0 to 1.

const BLUE = "#0072b2", VERMILION = "#d55e00", PALE = "#e8eef2", INK = "#222", GREY = "#888";

function cleared(canvas) {
  const pen = canvas.getContext("2d");
  pen.clearRect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, { font: "26px system-ui, sans-serif", textAlign: "center" });
  Object.assign(pen, { lineWidth: 2, strokeStyle: GREY, fillStyle: INK });
  return pen;
}

function drawDots(pen, dots) {
  const radius = Math.min(9, Math.max(1.6, 80 / Math.sqrt(dots.length)));
  pen.fillStyle = BLUE;
  pen.beginPath();
  for (const [x, y] of dots) {
    pen.moveTo(x, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  pen.fill();
}

function labelUpwards(pen, text, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  pen.fillText(text, 0, 0);
  pen.restore();
}

function drawBits(canvas, bits) {
  Object.assign(canvas, { width: bits.length, height: 1 });
  const pen = canvas.getContext("2d");
  bits.forEach((bit, at) => {
    pen.fillStyle = bit ? BLUE : PALE;
    pen.fillRect(at, 0, 1, 1);
  });
}

function drawPairs(canvas, fractions) {
  const pen = cleared(canvas), [left, bottom, side] = [70, 650, 630];
  pen.strokeRect(left, bottom - side, side, side);
  pen.fillText("this output", left + side / 2, bottom + 45);
  labelUpwards(pen, "the next output", left - 30, bottom - side / 2);
  pen.fillText("0", left - 20, bottom + 32);
  pen.fillText("m", left + side, bottom + 32);
  pen.fillText("m", left - 24, bottom - side + 12);
  drawDots(pen, fractions.slice(1).map((next, at) => [left + side * fractions[at], bottom - side * next]));
}

// The cube is first seen at right angles to `normal`, so that planes with that normal are edge on. It turns from there.
function drawTriples(canvas, fractions, normal, degrees) {
  const dot = (u, v) => u.reduce((sum, part, axis) => sum + part * v[axis], 0);
  const unit = u => u.map(part => part / Math.hypot(...u));
  const first = unit(normal), slant = Math.abs(first[2]) < 0.8 ? [0.21, 0.33, 0.92] : [0.21, 0.92, -0.33];
  const up = unit(slant.map((part, axis) => part - dot(slant, first) * first[axis]));
  const towards = [[1, 2], [2, 0], [0, 1]].map(([i, j]) => first[i] * up[j] - first[j] * up[i]);
  const angle = degrees * Math.PI / 180;
  const right = first.map((part, axis) => part * Math.cos(angle) + towards[axis] * Math.sin(angle));
  const place = point => [right, up.map(part => -part)].map(way => 360 + 385 * dot(way, point.map(part => part - 0.5)));
  const corner = bits => place([bits & 1, bits >> 1 & 1, bits >> 2]), pen = cleared(canvas);
  drawDots(pen, fractions.slice(2).map((_, at) => place(fractions.slice(at, at + 3))));
  for (let from = 0; from < 8; from++) {
    pen.strokeStyle = from ? GREY : VERMILION;
    for (const axis of [1, 2, 4].filter(axis => !(from & axis))) {
      pen.stroke(new Path2D(`M${corner(from)}L${corner(from | axis)}`));
    }
  }
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 8, lineJoin: "round", fillStyle: INK });
  ["this output", "the next output", "the output after those"].forEach((name, axis) => {
    const [x, y] = corner(1 << axis), margin = pen.measureText(name).width / 2 + 4;
    const at = [Math.min(Math.max(x, margin), canvas.width - margin), y + (y < 360 ? -8 : 24)];
    pen.strokeText(name, ...at);
    pen.fillText(name, ...at);
  });
}
