// The 3D view. It has its own depth buffer on a 2D canvas, so it works where WebGL is off.
(() => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const unpack = (text, Kind) =>
    new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);

  const data = JSON.parse(byId("surface").textContent);
  const colours = unpack(data.colours, Uint8Array);
  const parts = data.parts.map((part) => ({
    name: part.name,
    shown: part.name !== "covers",
    points: unpack(part.points, Int16Array),
    triangles: unpack(part.triangles, part.wide ? Uint32Array : Uint16Array),
    values: part.values.map((values) => unpack(values, Uint8Array)),
  }));

  const canvas = byId("canvas");
  const context = canvas.getContext("2d");
  const { width, height } = canvas;
  const SCALE_HEIGHT = 90; // pixels, below the joint
  const STEEL = [180, 186, 194];
  const CREASE = 0.7; // the cosine between two faces below which their edge is drawn
  const image = context.createImageData(width, height - SCALE_HEIGHT);
  const rows = image.height;
  const depth = new Float32Array(width * rows);
  const normals = new Float32Array(3 * width * rows);
  const START = { turn: 0.44, tilt: 0.7, zoom: 1, x: 0, y: 0 };
  let view = { ...START };
  let fit = 1;

  // Screen x to the right, y down and z towards the reader, in pixels.
  function project(points) {
    const [cosTurn, sinTurn] = [Math.cos(view.turn), Math.sin(view.turn)];
    const [cosTilt, sinTilt] = [Math.cos(view.tilt), Math.sin(view.tilt)];
    const scale = fit * view.zoom;
    const seen = new Float32Array(points.length);
    for (let i = 0; i < points.length; i += 3) {
      const right = cosTurn * points[i] - sinTurn * points[i + 1];
      const back = sinTurn * points[i] + cosTurn * points[i + 1];
      seen[i] = width / 2 + scale * (right + view.x);
      seen[i + 1] = rows / 2 - scale * (cosTilt * back + sinTilt * points[i + 2] + view.y);
      seen[i + 2] = scale * (cosTilt * points[i + 2] - sinTilt * back);
    }
    return seen;
  }

  function fillTriangle(seen, values, a, b, c) {
    const [x, y, z] = [seen[3 * a], seen[3 * a + 1], seen[3 * a + 2]];
    const [bx, by, bz] = [seen[3 * b] - x, seen[3 * b + 1] - y, seen[3 * b + 2] - z];
    const [cx, cy, cz] = [seen[3 * c] - x, seen[3 * c + 1] - y, seen[3 * c + 2] - z];
    const area = bx * cy - by * cx;
    if (area === 0) return;
    let [nx, ny] = [by * cz - bz * cy, bz * cx - bx * cz];
    const size = Math.sign(area) * Math.hypot(nx, ny, area);
    const nz = area / size;
    nx /= size;
    ny /= size;
    const light = 0.5 + 0.5 * Math.max(0.92 * nz - 0.2 * nx - 0.33 * ny, 0);
    const left = Math.max(Math.ceil(x + Math.min(0, bx, cx)), 0);
    const right = Math.min(x + Math.max(0, bx, cx), width - 1);
    const top = Math.max(Math.ceil(y + Math.min(0, by, cy)), 0);
    const bottom = Math.min(y + Math.max(0, by, cy), rows - 1);
    const palette = values ? colours : STEEL;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const toB = ((column - x) * cy - (row - y) * cx) / area;
        const toC = ((row - y) * bx - (column - x) * by) / area;
        const toA = 1 - toB - toC;
        if (toA < -1e-6 || toB < -1e-6 || toC < -1e-6) continue;
        const pixel = row * width + column;
        const near = z + toB * bz + toC * cz;
        if (near <= depth[pixel]) continue;
        depth[pixel] = near;
        normals[3 * pixel] = nx;
        normals[3 * pixel + 1] = ny;
        normals[3 * pixel + 2] = nz;
        const at = values ? 3 * Math.round(toA * values[a] + toB * values[b] + toC * values[c]) : 0;
        for (let k = 0; k < 3; k++) image.data[4 * pixel + k] = light * palette[at + k];
      }
    }
  }

  // Outlines, steps and creases between two neighbouring pixels.
  function isEdge(one, other) {
    if (depth[one] === depth[other] && depth[one] === -Infinity) return false;
    let cosine = 0;
    for (let k = 0; k < 3; k++) cosine += normals[3 * one + k] * normals[3 * other + k];
    const steepest = Math.min(normals[3 * one + 2], normals[3 * other + 2]);
    return cosine < CREASE || !(Math.abs(depth[one] - depth[other]) * steepest < 3);
  }

  function drawScale(field) {
    const [left, top, step] = [width / 2 - 384, rows + 36, 3];
    context.fillStyle = "white";
    context.fillRect(0, rows, width, SCALE_HEIGHT);
    for (let i = 0; i < 256; i++) {
      context.fillStyle = `rgb(${colours.subarray(3 * i, 3 * i + 3).join()})`;
      context.fillRect(left + step * i, top, step, 18);
    }
    Object.assign(context, { fillStyle: "#22262b", font: "21px sans-serif", textAlign: "center" });
    context.fillText(field.title, width / 2, top - 10);
    for (const tick of field.ticks) {
      const x = left + (256 * step * tick) / field.top;
      context.fillRect(x - 1, top + 18, 2, 5);
      context.fillText(Number(tick.toPrecision(4)), x, top + 44);
    }
  }

  function draw() {
    const field = byId("field").selectedIndex;
    depth.fill(-Infinity);
    image.data.fill(255);
    for (const { points, triangles, values } of parts.filter((part) => part.shown)) {
      const seen = project(points);
      for (let i = 0; i < triangles.length; i += 3) {
        fillTriangle(seen, values[field], triangles[i], triangles[i + 1], triangles[i + 2]);
      }
    }
    for (let pixel = 0; pixel < depth.length - width; pixel++) {
      if (isEdge(pixel, pixel + 1) || isEdge(pixel, pixel + width)) {
        image.data.fill(45, 4 * pixel, 4 * pixel + 3);
      }
    }
    context.putImageData(image, 0, 0);
    drawScale(data.fields[field]);
  }

  let waiting = false;
  function change(changes) {
    Object.assign(view, changes);
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  }
  const turn = (x, y) => change({ turn: view.turn + x, tilt: view.tilt - y });
  const zoom = (factor) => change({ zoom: Math.min(Math.max(view.zoom * factor, 0.2), 30) });

  let reach = 0;
  for (const part of parts) {
    const seen = project(part.points);
    for (let i = 0; i < seen.length; i += 3) {
      reach = Math.max(reach, Math.abs(seen[i] / width - 0.5), Math.abs(seen[i + 1] / rows - 0.5));
    }
    const box = Object.assign(document.createElement("input"), { type: "checkbox" });
    box.checked = part.shown;
    box.onchange = () => {
      part.shown = box.checked;
      change({});
    };
    byId("parts").appendChild(document.createElement("label")).append(box, ` ${part.name}`);
  }
  fit = 0.47 / reach;

  byId("field").append(...data.fields.map((field) => new Option(field.title)));
  byId("field").onchange = () => change({});
  byId("zoom-in").onclick = () => zoom(1.3);
  byId("zoom-out").onclick = () => zoom(1 / 1.3);
  byId("reset").onclick = () => change(START);

  let grabbed = null;
  canvas.onpointerdown = (event) => (grabbed = event);
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (grabbed = null));
  addEventListener("pointermove", (event) => {
    if (!grabbed) return;
    const [x, y] = [event.clientX - grabbed.clientX, event.clientY - grabbed.clientY];
    const units = width / canvas.clientWidth / (fit * view.zoom);
    grabbed = event;
    if (event.shiftKey) change({ x: view.x + x * units, y: view.y - y * units });
    else turn(x / 150, y / 150);
  });
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    if (!(event.key in step)) return;
    event.preventDefault();
    turn(...step[event.key].map((sense) => 0.15 * sense));
  };
  canvas.onwheel = (event) => {
    if (!event.ctrlKey) return; // the plain wheel scrolls the page
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15);
  };
  draw();
})();
