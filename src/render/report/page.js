// This only shows what the page already holds: one step at a time, and the cube from another side.
document.body.classList.add("scripted");

const steps = [...document.querySelectorAll(".step")];
if (steps.length) {
  const [back, next] = ["back", "next"].map(id => document.getElementById(id));
  let shown = 0;
  const move = by => {
    shown += by;
    steps.forEach((step, index) => step.classList.toggle("shown", index === shown));
    back.disabled = shown === 0;
    next.disabled = shown === steps.length - 1;
  };
  back.addEventListener("click", () => move(-1));
  next.addEventListener("click", () => move(1));
  move(0);
}

const canvas = document.getElementById("cube");
const { points, view, axes } = JSON.parse(document.getElementById("data").textContent);
const pen = canvas.getContext("2d");
let right, up, towards;

function draw() {
  const along = (axis, point) => axis.reduce((sum, part, index) => sum + part * (point[index] - 0.5), 0);
  const place = point => [0.5 + 0.56 * along(right, point), 0.5 - 0.56 * along(up, point)].map(share => share * canvas.width);
  const corner = bits => place([bits & 1, bits >> 1 & 1, bits >> 2]);
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = "#0072b2";
  for (const [x, y] of points.map(place)) pen.fillRect(x - 1.5, y - 1.5, 3, 3);
  pen.strokeStyle = "#888";
  pen.lineWidth = 2;
  pen.beginPath();
  for (let from = 0; from < 8; from++) {
    for (const axis of [1, 2, 4].filter(axis => !(from & axis))) {
      pen.moveTo(...corner(from));
      pen.lineTo(...corner(from | axis));
    }
  }
  pen.stroke();
  Object.assign(pen, { font: "26px system-ui, sans-serif", textAlign: "center", lineJoin: "round" });
  axes.forEach((name, axis) => {
    Object.assign(pen, { strokeStyle: "#d55e00", lineWidth: 4 });
    pen.stroke(new Path2D(`M${corner(0)}L${corner(1 << axis)}`));
    const [x, y] = corner(1 << axis), margin = pen.measureText(name).width / 2 + 4;
    const at = [Math.min(Math.max(x, margin), canvas.width - margin), y + (y < canvas.height / 2 ? -12 : 30)];
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 10, fillStyle: "#222" });
    pen.strokeText(name, ...at);
    pen.fillText(name, ...at);
  });
}

function turn(across, down) {
  const mix = (a, b, angle) => [
    a.map((part, index) => part * Math.cos(angle) + b[index] * Math.sin(angle)),
    b.map((part, index) => part * Math.cos(angle) - a[index] * Math.sin(angle)),
  ];
  [right, towards] = mix(right, towards, across);
  [up, towards] = mix(up, towards, -down);
  draw();
}

function reset() {
  [right, up] = view;
  towards = [0, 1, 2].map(index => right[(index + 1) % 3] * up[(index + 2) % 3] - right[(index + 2) % 3] * up[(index + 1) % 3]);
  draw();
}

let held = null;
canvas.addEventListener("pointerdown", event => { held = event; });
addEventListener("pointerup", () => { held = null; });
addEventListener("pointermove", event => {
  if (!held) return;
  turn((event.clientX - held.clientX) / 200, (event.clientY - held.clientY) / 200);
  held = event;
});
canvas.addEventListener("keydown", event => {
  const by = { ArrowLeft: [-0.05, 0], ArrowRight: [0.05, 0], ArrowUp: [0, -0.05], ArrowDown: [0, 0.05] }[event.key];
  if (!by) return;
  event.preventDefault();
  turn(...by);
});
document.getElementById("reset").addEventListener("click", reset);
reset();
