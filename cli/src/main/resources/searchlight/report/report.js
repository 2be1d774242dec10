
const $ = selector => document.querySelector(selector);
const run = JSON.parse($("#run").textContent);
const DM_LABEL = "DM (pc cm\u207b\u00b3)";

/** Appends an element. Whatever came from the data enters the page here, as text. */
function add(parent, tag, text = "", properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text}, properties));
}

const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const fixed = (value, decimals) => value === null ? "" : value.toFixed(decimals);
const isUnknown = trigger => trigger.known_source === null && !trigger.injected;

function sexagesimal(value, decimals) {
  const units = Math.round(Math.abs(value) * 3600 * 10 ** decimals), seconds = units / 10 ** decimals;
  const whole = [seconds / 3600, seconds / 60 % 60].map(part => String(Math.floor(part)).padStart(2, "0"));
  return [...whole, (seconds % 60).toFixed(decimals).padStart(3 + decimals, "0")].join(":");
}

function showSummary() {
  const targets = [...new Set(run.scans.map(scan => scan.target))].filter(Boolean);
  const what = run.scans.length === 1 ? "One scan" : count(run.scans.length, "scan");
  $("#summary").textContent = `${what}${targets.length && targets.length < 4 ? " of " + targets.join(", ") : ""}`
    + ` from ${run.scans[0].start.replace("T", " ").replace("Z", " UTC")}: ${run.sky_s.toFixed(1)} s of sky summed over`
    + ` ${count(run.beams, "beam")}, ${count(run.candidates, "candidate")}, ${(100 * run.flagged_share).toFixed(1)}% flagged.`;
  $("#unfinished").hidden = run.sky_s >= 0.99 * run.given_s;
  $("#unfinished").textContent = `Only ${run.sky_s.toFixed(1)} of ${run.given_s.toFixed(1)} s were searched.`;
  $("#faults").hidden = !run.fault_count;
  $("#faults summary").textContent = count(run.fault_count, "warning");
  run.faults.forEach(fault => add($("#faults ul"), "li", fault));
}

/** Heading, key and decimals; text has none. A column that is empty throughout is left out. */
const COLUMNS = [
  ["Trigger", "id"], ["Beam", "beam", 0], ["Time (s)", "time_s", 3], ["DM", "dm", 2], ["S/N", "snr", 1],
  ["Matched S/N", "snr_matched", 1], ["Width (ms)", "width_ms", 2], ["From (MHz)", "freq_low_mhz", 0],
  ["To (MHz)", "freq_high_mhz", 0], ["Tail (ms)", "scattering_ms", 1], ["Parts", "parts", 0],
  ["Beams", "beams", 0], ["Probability", "probability", 3],
  ["Fluence (Jy ms)", "fluence_jy_ms", 2], ["Source", "known_source"], ["Injection", "injection"],
].filter(([, key]) => run.triggers.some(trigger => trigger[key] !== null));

const table = {rows: new Map(), shown: [], key: "snr_matched", direction: -1, chosen: null};

function buildTable() {
  for (const [heading, key, decimals] of COLUMNS) {
    const cell = add($("#scroller thead tr"), "th", "", {className: decimals === undefined ? "text" : "", id: "by-" + key});
    add(cell, "button", heading);
    cell.onclick = () => {
      table.direction = table.key === key ? -table.direction : decimals === undefined ? 1 : -1;
      table.key = key;
      arrangeTable();
    };
  }
  for (const trigger of run.triggers) {
    const row = Object.assign(document.createElement("tr"), {onclick: () => choose(trigger)});
    for (const [, key, decimals] of COLUMNS) {
      add(row, "td", decimals === undefined ? trigger[key] ?? "" : fixed(trigger[key], decimals),
        {className: decimals === undefined ? "text" : ""});
    }
    table.rows.set(trigger, row);
  }
  $("#filter").oninput = $("#unknown-only").onchange = arrangeTable;
  $("#scroller").onkeydown = event => {
    const next = table.shown[table.shown.indexOf(table.chosen) + {ArrowUp: -1, ArrowDown: 1}[event.key]];
    if (next) {
      event.preventDefault();
      choose(next);
      table.rows.get(next).scrollIntoView({block: "nearest"});
    }
  };
}

/** Filters and sorts. Empty cells go last in either direction. */
function arrangeTable() {
  const {key, direction} = table, wanted = $("#filter").value.trim().toLowerCase();
  table.shown = run.triggers
    .filter(trigger => !$("#unknown-only").checked || isUnknown(trigger))
    .filter(trigger => [trigger.id, trigger.known_source, trigger.target].join(" ").toLowerCase().includes(wanted))
    .sort((a, b) => (a[key] === null) - (b[key] === null) || direction * ((a[key] > b[key]) - (a[key] < b[key])));
  const body = document.createDocumentFragment();
  table.shown.forEach(trigger => body.append(table.rows.get(trigger)));
  $("#scroller tbody").replaceChildren(body);
  document.querySelectorAll("#scroller th").forEach(cell => cell.removeAttribute("aria-sort"));
  $("#by-" + key).setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  $("#shown").textContent = `${table.shown.length} of ${run.triggers.length} shown. Choose a row, or sort by a heading.`;
}

function factsOf(t) {
  const placed = t.ra_deg !== null;
  return [
    [`MJD at ${t.ref_freq_mhz.toFixed(1)} MHz`, t.mjd.toFixed(10)],
    [DM_LABEL, fixed(t.dm, 2)],
    ["S/N", `${fixed(t.snr, 1)} in ${fixed(t.freq_low_mhz, 1)} to ${fixed(t.freq_high_mhz, 1)} MHz`],
    ["Matched S/N", fixed(t.snr_matched, 1) + (t.parts > 1 ? ` in ${t.parts} parts` : "")],
    ["Tail at the band's centre", t.scattering_ms > 0 && `${fixed(t.scattering_ms, 1)} ms`],
    ["RA, Dec (J2000)", placed && `${sexagesimal(t.ra_deg / 15, 2)} ${t.dec_deg < 0 ? "\u2212" : "+"}${sexagesimal(t.dec_deg, 1)}`],
    ["90% region", placed && (t.error_major_arcsec === null ? "unknown"
      : `${fixed(t.error_major_arcsec, 1)}\u2033 \u00d7 ${fixed(t.error_minor_arcsec, 1)}\u2033 at ${fixed(t.error_angle_deg, 0)}\u00b0`)],
    ["Galactic l, b", placed && `${fixed(t.gl_deg, 3)}\u00b0, ${fixed(t.gb_deg, 3)}\u00b0`],
    ["Flux (Jy)", fixed(t.flux_jy, 3)],
    ["Known source", t.known_source],
    ["Target", t.target],
    ["Brightest beam", t.beam_name],
    ["Classifier", t.classifier_note],
  ].filter(([, value]) => value);
}

function choose(trigger) {
  table.rows.get(table.chosen)?.removeAttribute("aria-selected");
  table.rows.get(trigger).setAttribute("aria-selected", "true");
  table.chosen = trigger;
  $("#chosen h3").textContent = trigger.id + (trigger.injected ? " (injected)" : "");
  $("#files").replaceChildren();
  add($("#files"), "a", "Open its folder", {href: `triggers/${encodeURIComponent(trigger.id)}/`});
  $("#chosen dl").replaceChildren();
  for (const [name, value] of factsOf(trigger)) {
    const fact = add($("#chosen dl"), "div");
    add(fact, "dt", name);
    add(fact, "dd", value);
  }
  const source = document.getElementById("plot-" + trigger.id);
  $("#plots").hidden = !source;
  $("#no-plot").hidden = Boolean(source);
  if (source) {
    const plot = JSON.parse(source.textContent);
    drawPulse(plot, trigger);
    new Axes(sheet($("#bow-tie")), plot.time_ms, plot.dm).image(plot.bow_tie).frame("Time at mid-sweep (ms)", DM_LABEL);
    drawBeams(plot);
  }
}

function drawPulse(plot, trigger) {
  const {pen, box} = sheet($("#waterfall")), [from, to] = plot.time_ms, binMs = (to - from) / plot.profile.length;
  const steps = snrs => snrs.flatMap((snr, i) => snr === null ? [null] : [[from + i * binMs, snr], [from + (i + 1) * binMs, snr]]);
  const all = [...plot.profile, ...plot.band_profile, ...plot.tail_profile];
  const range = [Math.min(-1, ...all) - 0.5, 1.08 * Math.max(1, ...all)];
  const top = new Axes({pen, box: {...box, height: 90}}, plot.time_ms, range);
  top.block([-trigger.width_ms / 2, trigger.width_ms / 2], range, "#fadfd7");
  top.line(steps(plot.band_profile), GREY);
  top.line(steps(plot.profile));
  top.line(plot.tail_profile.map((snr, i) => [from + (i + 0.5) * binMs, snr]), ACCENT, 1.5);
  top.frame("", "S/N");
  const axes = new Axes({pen, box: {...box, top: box.top + 98, height: box.height - 98}}, plot.time_ms, plot.frequency_mhz);
  axes.image(plot.waterfall);
  plot.marks.forEach(mark => axes.line(mark, "#fff"));
  axes.frame("Time from the pulse (ms)", "Frequency (MHz)");
}

function drawBeams({beams, region, beam_radius: radius, beam_unit: unit}) {
  const page = sheet($("#beams")), aspect = page.box.width / page.box.height;
  const outline = region.flatMap((x, i) => i % 2 ? [] : [[x, region[i + 1]]]);
  const places = [...beams.map(([, x, y]) => [x, y]), ...outline];
  const [xs, ys] = [0, 1].map(axis => [Math.min, Math.max].map(end => end(...places.map(place => place[axis]))));
  const half = Math.max(3 * radius, (ys[1] - ys[0]) / 2 + 1.3 * radius, ((xs[1] - xs[0]) / 2 + 1.3 * radius) / aspect);
  const [x, y] = [xs, ys].map(([low, high]) => (low + high) / 2);
  const axes = new Axes(page, [x + aspect * half, x - aspect * half], [y - half, y + half]);
  const brightest = Math.max(...beams.map(beam => beam[3])), size = axes.py(0) - axes.py(radius);
  for (const [beam, east, north, snr] of beams) {
    const share = 0.9 * snr / brightest, ink = snr !== null && share < 0.55 ? "#fff" : INK;
    axes.disc(east, north, size, snr === null ? FAINT : `rgb(${colour(share)})`);
    if (size > 17) {
      axes.text("#" + beam, axes.px(east), axes.py(north) - 0.55 * size, "center", ink);
    }
    axes.text(fixed(snr, size > 17 ? 1 : 0), axes.px(east), axes.py(north) + (size > 17 ? 0.4 * size : 0), "center", ink);
  }
  axes.line(outline, ACCENT, 2);
  axes.frame(unit && `East (${unit})`, unit && `North (${unit})`);
  $("#beams-caption").textContent = unit ? "S/N in each beam, and the 90% region" : "S/N in each beam, not on the sky";
}

function drawStages() {
  const scan = Number($("#scan").value), points = run.points.filter(point => scan < 0 || point[0] === scan);
  const lengthS = Math.max(0.001, ...run.scans.filter((_, i) => scan < 0 || i === scan).map(one => one.length_s));
  const highestDm = 1.5 * points.reduce((most, point) => Math.max(most, point[2]), 100);
  $("#stages").replaceChildren();
  const canvases = run.stages.map((stage, i) => {
    const figure = add($("#stages"), "figure"), before = i ? run.left_after[run.stages[i - 1]] : run.candidates;
    add(add(figure, "figcaption", `${i + 1}. ${stage[0].toUpperCase()}${stage.slice(1)} `), "span",
      `keeps ${run.left_after[stage].toLocaleString("en")} of ${before.toLocaleString("en")}`);
    return add(figure, "canvas");
  });
  canvases.forEach((canvas, stage) => {
    const axes = new Axes(sheet(canvas), [-0.02 * lengthS, 1.02 * lengthS], [-1, highestDm], dm => Math.asinh(dm / 5));
    for (const kept of [false, true]) {
      for (const [, timeS, dm, snr, passed] of points) {
        if (timeS >= axes.x[0] && (kept ? passed > stage : passed === stage)) {
          axes.disc(timeS, dm, Math.min(7, Math.sqrt(Math.max(4, snr)) * 0.75), kept ? TEAL + "cc" : ACCENT + "77");
        }
      }
    }
    axes.frame("Time in the scan (s)", DM_LABEL, [0, 10, 100, 1000, 10000].filter(dm => dm < highestDm));
  });
  $("#points-note").textContent = "Teal is kept and orange dropped; larger is brighter."
    + (run.points.length < run.candidates ? ` Only ${count(run.points.length, "candidate")} are drawn.` : "");
}

function drawFlagged() {
  const edges = run.flagged.flatMap(([low, high]) => [low, high]);
  const axes = new Axes(sheet($("#flagged")), edges.length ? [Math.min(...edges), Math.max(...edges)] : [0, 1], [0, 100]);
  run.flagged.forEach(([low, high, share]) => axes.block([low, high], [0, 100 * share], TEAL));
  axes.frame(edges.length ? "Frequency (MHz)" : "", "Flagged (% of samples)");
}

function showSpeeds() {
  const stages = Object.entries(run.cpu_s).sort((a, b) => b[1] - a[1]), allS = stages.reduce((sum, [, s]) => sum + s, 0);
  for (const [stage, cpuS] of [...stages, ["all", allS]]) {
    const row = add($("#speeds tbody"), "tr"), factor = run.sky_s / cpuS;
    [stage, cpuS.toFixed(2), cpuS > 0 ? factor.toFixed(factor < 100 ? 1 : 0) : ""].forEach(text => add(row, "td", text));
    add(add(row, "td"), "div", "", {hidden: stage === "all"}).style.width = `${100 * cpuS / allS}%`;
  }
}

function showSettings() {
  for (const [key, value, changed, help] of run.settings) {
    const entry = add($("#settings"), "div", "", {className: changed ? "changed" : "", title: help});
    add(entry, "dt", key);
    add(entry, "dd", value);
  }
}

function draw() {
  if (table.chosen) {
    choose(table.chosen);
  }
  drawStages();
  drawFlagged();
}

showSummary();
showSpeeds();
showSettings();
run.scans.forEach((scan, i) => add($("#scan"), "option", `${scan.id} ${scan.target}`, {value: i}));
Object.assign($("#scan"), {hidden: run.scans.length < 2, onchange: drawStages});
$(run.triggers.length ? "#triggers" : "#nothing").hidden = false;
if (run.triggers.length) {
  buildTable();
  arrangeTable();
  table.chosen = table.shown[0];
}
draw();
window.onresize = draw;
