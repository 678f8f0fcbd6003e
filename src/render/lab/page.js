// The form, the address, and the text of each section. Whatever is typed reaches the page only as text.

const element = id => document.getElementById(id);
const say = (id, text) => { element(id).textContent = text; };
const presets = JSON.parse(element("data").textContent);
const FIELDS = ["kind", "size", "a", "c", "seed"];
const POINTS = 4096, PLANE_STEPS = 64, MEMBERS_SHOWN = 32;
const counted = (count, noun) => `${count} ${noun}${Number(count) === 1 ? "" : "s"}`;

let generator, fractions, facing, shownStep = 0;

function make(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function fillTable(id, headings, rows) {
  const row = (name, cells) => make("tr", ...cells.map(cell => make(name, cell)));
  element(id).replaceChildren(...rows.length ? [row("th", headings), ...rows.map(cells => row("td", cells))] : []);
}

function showPeriod() {
  const { radix, width, m, a, c, seed } = generator, { statement, period, conditions } = theorem(generator);
  const product = c ? `(${a} × u + ${c})` : `${a} × u`;
  say("rule", `Start from u = ${seed}. The next u is ${product} mod ${radix ? `${radix}^${width}` : m}.`);
  say("theorem", statement);
  element("conditions").replaceChildren(...conditions.map(([holds, text]) =>
    Object.assign(make("li", `${holds ? "✓ Holds" : "✗ Fails"}: ${text}`), { className: holds ? "" : "fail" })));
  const isProved = conditions.length > 0 && conditions.every(([holds]) => holds);
  if (m > MOST_WALKED) {
    return say("period", isProved
      ? `The period is ${period}, by the theorem. This word is too wide to walk here, one step at a time.`
      : "This word is too wide to walk here, and the theorem does not give its period. The command at the foot does.");
  }
  const { tail, cycle } = walk(generator);
  const before = tail ? ` It takes ${counted(tail, "step")} to reach the cycle.` : "";
  const agreement = isProved && BigInt(cycle.length) === period ? " The theorem says the same." : "";
  say("period", `The period is ${cycle.length}, found by taking every step.${before}${agreement}`);
}

function showStep() {
  say("step", `Step ${shownStep + 1}`);
  say("working", working(generator, outputs(generator, shownStep).at(-1) ?? generator.seed));
  // On a narrow screen, the low half matters most.
  element("working").scrollLeft = element("working").scrollWidth;
  // A disabled button would lose the keyboard's place.
  element("back").setAttribute("aria-disabled", shownStep === 0);
}

function showPlanes(first) {
  const { radix, width } = generator, unit = radix === 10 ? "digit" : "bit";
  say("planes-title", `Each ${unit} against time`);
  const periods = Array.from({ length: width }, (_, position) => positionPeriod(generator, position));
  const sentences = [
    `A row is one ${unit} of the first ${PLANE_STEPS} outputs${radix === 2 ? ", dark for 1" : ""}.`,
    `Carries move only upwards, so the low ${unit}s form a smaller generator of their own.`,
    periods.includes(null) ? "A period marked ? is too wide to walk here." : "",
  ];
  say("planes-note", radix ? sentences.join(" ") : "This modulus is no power of 2 or 10, so it is not a word.");
  const row = (period, position) => {
    const digits = first.map(u => Number(u / BigInt(radix) ** BigInt(position) % BigInt(radix)));
    const strip = radix === 2 ? make("canvas") : make("code", digits.join(""));
    if (radix === 2) drawBits(Object.assign(strip, { role: "img", ariaLabel: digits.join("") }), digits);
    return [position, period ?? "?", strip];
  };
  fillTable("planes", [unit, "period", "outputs"], periods.map(row).reverse());
}

function showCycles() {
  const isSmall = generator.m <= MOST_WALKED, { cycles, onTails } = isSmall ? census(generator) : { cycles: [] };
  say("cycles-note", !isSmall ? "This word is too wide to walk from every seed. Choose up to 20 bits or 6 digits."
    : onTails ? `Of the ${generator.m} seeds, ${onTails} never come back, but lead into one of these cycles.`
    : `Each of the ${generator.m} seeds lies on one of these cycles.`);
  const members = (length, example) => {
    const after = outputs({ ...generator, seed: BigInt(example) }, length > MEMBERS_SHOWN ? 4 : length);
    return [example, ...after, ...length > MEMBERS_SHOWN ? ["…"] : []].join(" → ");
  };
  const rows = cycles.map(([length, { count, example }]) => [length, count, members(length, example)]);
  fillTable("cycles", ["length", "cycles", "one of them"], rows);
}

function showPoints() {
  const values = outputs(generator, POINTS + 2), distinct = Math.min(POINTS, new Set(values).size);
  fractions = values.slice(0, distinct + 2).map(u => Number(u) / Number(generator.m));
  say("points-note", distinct < POINTS ? "These are all that this seed gives." : `These are the first ${POINTS}.`);
  const normal = planeNormal(generator);
  facing = normal?.map(Number) ?? [0.85, -0.5, 0];
  const term = (part, at) => part ? [`${part < 0 ? "-" : "+"} ${Math.abs(part)}·u${"′".repeat(at)}`] : [];
  const combination = facing.flatMap(term).join(" ").replace(/^\+ /, "");
  say("planes-found", normal
    ? `For any three outputs in a row, ${combination} leaves the same remainder on division by m. `
      + "So the triples lie on parallel planes, and the cube starts edge on to them."
    : "The triples lie on parallel planes, but those are at most 1/40 of the cube's side apart.");
  element("turn").value = 0;
  drawPairs(element("pairs"), fractions);
  drawTriples(element("triples"), fractions, facing, 0);
}

function show() {
  const fields = Object.fromEntries(FIELDS.map(name => [name, element(name).value]));
  say("size-name", fields.kind === "m" ? "Modulus m" : `How many ${fields.kind}`);
  const isShown = preset => preset && FIELDS.every(name => preset[name] === fields[name]);
  // Two presets may be the same generator, and then the one that was picked stays picked.
  const picked = element("preset").selectedIndex - 1;
  const preset = isShown(presets[picked]) ? picked : presets.findIndex(isShown);
  element("preset").value = preset < 0 ? "" : preset;
  say("source", preset < 0 ? "" : `Source: ${presets[preset].source}.`);
  let fault = null;
  try {
    generator = readGenerator(fields);
  } catch (error) {
    fault = error;
  }
  FIELDS.forEach(name => element(name).setAttribute("aria-invalid", name === fault?.field));
  say("error", fault ? `${element(fault.field).labels[0].innerText.trim()}: ${fault.message}.` : "");
  element("results").hidden = Boolean(fault);
  if (fault) return;
  const { kind, width, m, a, c, seed } = generator, first = outputs(generator, PLANE_STEPS);
  shownStep = 0;
  say("outputs", first.slice(0, 12).join(", "));
  const word = kind === "m" ? `-m ${m}` : `--${kind} ${width}`;
  say("command", `wordsize period ${word} -a ${a} -c ${c} --seed ${seed} --explain`);
  showPeriod();
  showStep();
  showPlanes(first);
  showCycles();
  showPoints();
}

function writeAddress() {
  const [kind, size, a, c, seed] = FIELDS.map(name => element(name).value);
  history.replaceState(null, "", `#${new URLSearchParams({ [kind]: size, a, c, seed })}`);
}

function fillForm(fields) {
  FIELDS.forEach(name => { element(name).value = fields[name]; });
  show();
}

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const kind = ["bits", "digits", "m"].find(kind => given.has(kind));
  // An address that was written by hand may have a bare + in a number, which reads as a space.
  const text = (name, usual) => given.get(name)?.replace(/(?<=\w) (?=\w)/g, "+") ?? usual;
  const fields = { kind, size: text(kind), a: text("a", ""), c: text("c", "0"), seed: text("seed", "1") };
  fillForm(kind ? fields : presets[0]);
}

presets.forEach((preset, index) => element("preset").add(new Option(preset.label, index)));
element("choice").addEventListener("submit", event => event.preventDefault());
element("choice").addEventListener("input", ({ target }) => {
  if (target.id !== "preset") show();
  else if (target.value) fillForm(presets[target.value]);
  writeAddress();
});
for (const [id, by] of [["back", -1], ["next", 1]]) {
  element(id).addEventListener("click", () => {
    shownStep = Math.max(0, shownStep + by);
    showStep();
  });
}
element("turn").addEventListener("input", ({ target }) => {
  drawTriples(element("triples"), fractions, facing, target.value);
});
addEventListener("hashchange", readAddress);
readAddress();
