// The arrays of the 3D view. Points are x, y, z in a row; a triangle is 3 and then its corners.
const typed = (Kind, bytes) => bytes && new Kind(bytes.slice().buffer);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((part) => part / Math.hypot(...a));
const along = (points, axis) =>
  Float32Array.from({ length: points.length / 3 }, (_, i) => dot(points.subarray(3 * i, 3 * i + 3), axis));
const SWELL = 1.04; // a marked bolt is drawn a little larger, to cover the bolt itself

// To the right, up and towards the viewer.
function axesOf(towards, up) {
  const right = unit(cross(up, towards));
  return [right, cross(unit(towards), right), unit(towards)];
}

export const NOTHING = {
  points: new Float32Array(3),
  triangles: Uint32Array.of(3, 0, 0, 0),
  edgePoints: new Float32Array(3),
  edges: Uint32Array.of(2, 0, 0),
};

export const unpacked = (part) => ({
  name: part.name,
  points: typed(Float32Array, part.points),
  triangles: typed(Uint32Array, part.triangles),
  values: typed(Float32Array, part.values),
  edgePoints: typed(Float32Array, part.edge_points),
  edges: typed(Uint32Array, part.edges),
  bolt: typed(Uint16Array, part.bolt),
});

// The number of the bolt that is foremost at a place of the picture, or 0. The place counts from
// the middle, in half heights. VTK's own picking does not find what is translucent.
export function boltAt(parts, camera, [across, up]) {
  const axes = axesOf(camera.position.map((at, i) => at - camera.focalPoint[i]), camera.viewUp);
  const [x, y] = [across, up].map((at, k) => at * camera.parallelScale + dot(camera.focalPoint, axes[k]));
  let [nearest, found] = [-Infinity, 0];
  for (const { points, triangles, bolt } of parts) {
    const [xs, ys, zs] = axes.map((axis) => along(points, axis));
    for (let i = 0; i < triangles.length; i += 4) {
      const [a, b, c] = triangles.subarray(i + 1, i + 4);
      const area = (p, q) => (xs[p] - x) * (ys[q] - y) - (xs[q] - x) * (ys[p] - y);
      const areas = [area(b, c), area(c, a), area(a, b)];
      const weights = areas.map((each) => each / (areas[0] + areas[1] + areas[2]));
      const depth = dot(weights, [zs[a], zs[b], zs[c]]);
      if (weights.every((each) => each >= 0) && depth > nearest) [nearest, found] = [depth, bolt?.[a] ?? 0];
    }
  }
  return found;
}

// One bolt's skin, or null if it is cut away.
export function boltTriangles({ points, triangles, bolt }, number) {
  const own = [];
  for (let i = 0; i < triangles.length; i += 4) {
    if (bolt[triangles[i + 1]] === number) own.push(...triangles.subarray(i, i + 4));
  }
  if (!own.length) return null;
  const [sum, count] = [[0, 0, 0], bolt.filter((each) => each === number).length];
  points.forEach((value, i) => (sum[i % 3] += bolt[Math.floor(i / 3)] === number ? value : 0));
  const swollen = points.map((value, i) => value + (SWELL - 1) * (value - sum[i % 3] / count));
  return { points: swollen, triangles: Uint32Array.from(own) };
}

// A camera in that direction from the joint, whose picture the joint fills.
export function aimed(parts, direction, aspect) {
  const axes = axesOf(direction, direction[0] || direction[1] ? [0, 0, 1] : [0, 1, 0]);
  const seen = axes.map((axis) => parts.flatMap(({ points }) => Array.from(along(points, axis))));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    seen.map((values) => values.reduce((found, value) => pick(found, value))),
  );
  const size = high.map((value, k) => value - low[k]);
  const middle = high.map((value, k) => (value + low[k]) / 2);
  const focalPoint = [0, 1, 2].map((i) => dot(middle, axes.map((axis) => axis[i])));
  return {
    focalPoint,
    centerOfRotation: focalPoint,
    position: focalPoint.map((value, i) => value + 4 * Math.max(...size) * axes[2][i]),
    viewUp: axes[1],
    parallelProjection: true,
    parallelScale: 0.55 * Math.max(size[1], size[0] / aspect),
  };
}
