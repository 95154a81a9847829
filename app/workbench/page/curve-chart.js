// Load against deformation. Dragging along it picks the increment that the 3D view shows.
import { page } from "./store.js";

const { computed, onMounted, reactive, ref } = window.Vue;
const MARGIN = { left: 52, right: 14, top: 10, bottom: 36 };
const COLOURS = {
  run: "#0072b2", loop: "#0072b2", test: "#d55e00", limit: "#b2182b", design: "#17703c", load: "#22262b",
};
const OVERLAYS = ["#cc79a7", "#e69f00", "#7b3294", "#56b4e9", "#8c510a", "#777777"];

// Round marks that span the values and zero, and the place of a value between two pixels.
function axis(values, from, to) {
  const low = values.reduce((least, value) => Math.min(least, value), 0);
  const high = 1.03 * values.reduce((most, value) => Math.max(most, value), 0) || 1;
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((size) => (size * power * 6) >= 0.999 * (high - low));
  const [start, end] = [low, Math.min(Math.ceil(high / step) * step, 1.08 * high)];
  const first = Math.ceil(start / step);
  const ticks = Array.from({ length: Math.floor(end / step + 1e-9) - first + 1 }, (_, n) =>
    Number(((first + n) * step).toPrecision(6)),
  );
  return { ticks, from, to, at: (value) => from + ((value - start) / (end - start)) * (to - from) };
}

export default {
  props: ["chart", "growing"],
  setup(props) {
    const [frame, size] = [ref(null), reactive({ width: 400, height: 240 })];
    onMounted(() =>
      new ResizeObserver(([{ contentRect: { width, height } }]) => {
        if (width) Object.assign(size, { width, height });
      }).observe(frame.value),
    );
    const lines = computed(() => {
      const live = props.growing ? [{ kind: "run", label: "Running", points: props.growing }] : [];
      return [...(props.chart?.lines ?? []), ...live].map((line, at) => ({
        ...line,
        colour: COLOURS[line.kind] ?? OVERLAYS[at % OVERLAYS.length],
      }));
    });
    const levels = computed(() =>
      (props.chart?.levels ?? []).map((level) => ({ ...level, colour: COLOURS[level.kind] })),
    );
    const all = computed(() => [
      ...lines.value.flatMap((line) => line.points),
      ...levels.value.map((level) => [level.x ?? 0, level.y]),
    ]);
    const x = computed(() => axis(all.value.map(([at]) => at), MARGIN.left, size.width - MARGIN.right));
    const y = computed(() => axis(all.value.map(([, at]) => at), size.height - MARGIN.bottom, MARGIN.top));
    const place = ([travel, load]) => [x.value.at(travel), y.value.at(load)];
    const own = computed(() => lines.value.find((line) => line.kind === "run")?.points ?? []);
    const marked = computed(() => (props.growing ? own.value.at(-1) : own.value[page.row]));

    function scrub(event) {
      if (!event.buttons || props.growing || !own.value.length) return;
      const box = frame.value.getBoundingClientRect();
      const distances = own.value.map(place).map(([across, down]) =>
        Math.hypot(box.left + across - event.clientX, 0.2 * (box.top + down - event.clientY)),
      );
      page.row = distances.indexOf(Math.min(...distances));
    }
    return { frame, levels, lines, marked, place, scrub, size, x, y };
  },
  template: `
    <figure id="chart">
      <div ref="frame" class="plot" @pointerdown="scrub" @pointermove="scrub">
        <svg :width="size.width" :height="size.height" role="img" aria-label="Load against deformation">
          <g v-for="tick in x.ticks" :transform="'translate(' + x.at(tick) + ')'">
            <line class="grid" :y1="y.from" :y2="y.to" /><text :y="y.from + 14">{{ tick }}</text></g>
          <g v-for="tick in y.ticks" :transform="'translate(0 ' + y.at(tick) + ')'">
            <line class="grid" :x1="x.from" :x2="x.to" />
            <text :x="x.from - 5" y="4" class="end">{{ tick }}</text></g>
          <text :x="(x.from + x.to) / 2" :y="size.height - 6">{{ chart?.labels[0] }}</text>
          <text transform="rotate(-90)" :x="-(y.from + y.to) / 2" y="13">{{ chart?.labels[1] }}</text>
          <template v-for="level in levels">
            <line v-if="level.x === null" class="level" :stroke="level.colour" :x1="x.from" :x2="x.to"
                  :y1="y.at(level.y)" :y2="y.at(level.y)" />
            <path v-else :fill="level.colour" :d="'M' + place([level.x, level.y]) + 'm-6 0l6 6 6-6-6-6z'" />
          </template>
          <polyline v-for="line in lines" :class="line.kind" :stroke="line.colour"
                    :points="line.points.map(place).join(' ')" />
          <circle v-if="marked" r="5" :cx="place(marked)[0]" :cy="place(marked)[1]" />
        </svg>
      </div>
      <figcaption>
        <span v-for="each in [...lines].reverse().concat(levels).filter((each) => each.label)">
          <b :style="{ color: each.colour }">{{ each.points ? "━" : each.x === null ? "╍" : "◆" }}</b>
          {{ each.label }}</span>
      </figcaption>
    </figure>`,
};
