// The deformed joint in 3D. The server sends one increment's skins, and the browser turns them.
import { NOTHING, aimed, boltAt, boltTriangles, unpacked } from "./skins.js";
import { act, page } from "./store.js";

const { computed, inject, reactive, ref, shallowRef, watch } = window.Vue;
const LIT = { ambient: 0.35, diffuse: 0.7 };
const [STEEL, INK, MARK] = [[0.7, 0.73, 0.76], [0.2, 0.22, 0.25], [1, 0.2, 0.8]];
const VEILS = { covers: 0.12, bolts: 0.45 }; // their opacity
const DRAG_PIXELS = 4; // a longer way between press and release turns the joint, and picks nothing

// trame's views know only VTK's named colour maps, and the report's is not among them.
const ColourMap = {
  props: ["colours"],
  setup(props) {
    const representation = inject("representation");
    function apply() {
      const last = props.colours.length - 1;
      const RGBPoints = props.colours.flatMap((colour, at) => [at / last, ...colour]);
      representation.lookupTable.applyColorMap({ ColorSpace: "RGB", RGBPoints });
      representation.dataChanged();
    }
    watch(() => props.colours, () => props.colours && apply());
    return () => null;
  },
};

export default {
  components: { ColourMap },
  props: ["result"],
  emits: ["bolts"],
  setup(props, { emit }) {
    const look = reactive({ field: "mises", cut: false, section: false, covers: "translucent" });
    const [scene, view, frame, camera] = [shallowRef(null), ref(null), ref(null), ref("oblique")];
    const canDraw = !!document.createElement("canvas").getContext("webgl2");
    const subject = computed(() => props.result && `${props.result.run}/${props.result.load_case}`);
    const wanted = () => JSON.stringify([subject.value, look.field, page.row, look.cut, look.section]);

    // One request at a time: while the user scrubs, the increments in between are passed over.
    let [asked, busy] = [null, false];
    async function catchUp() {
      if (busy) return;
      busy = true;
      while (subject.value && asked !== wanted()) {
        if (!props.result.fields.some(([name]) => name === look.field)) look.field = "mises";
        const [of, field] = [subject.value, look.field];
        asked = wanted();
        const found = (await act("scene", field, page.row, look.cut, look.section))?.value;
        if (of !== subject.value) continue;
        scene.value = found && { ...found, of, field, parts: found.parts.map(unpacked) };
        emit("bolts", found?.bolts);
      }
      busy = false;
    }
    watch(wanted, catchUp, { immediate: true });
    watch(subject, () => {
      [asked, scene.value] = [null, null];
      emit("bolts", null);
    }, { flush: "sync" });

    // Every part stays mounted: trame's components fail if they go while an update is pending.
    const parts = computed(() =>
      ["plate", "covers", "bolts"].map((name) => {
        const part = scene.value?.parts.find((each) => each.name === name);
        // A solid head would hide the most strained steel.
        const open = look.covers === "solid" || (name === "bolts" && (look.cut || look.section));
        const opacity = (!open && VEILS[name]) || 1;
        return {
          ...(part ?? NOTHING),
          name,
          opacity,
          visibility: !!part && !(name === "covers" && look.covers === "hidden"),
          coloured: opacity === 1 && !!part?.values,
          values: part?.values ?? new Float32Array((part ?? NOTHING).points.length / 3),
        };
      }),
    );
    const bolts = computed(() => scene.value?.parts.find((part) => part.name === "bolts"));
    const marked = computed(() => bolts.value && page.bolt && boltTriangles(bolts.value, page.bolt));

    function aim() {
      const { clientWidth: width, clientHeight: height } = frame.value;
      if (!scene.value || !view.value || !width) return;
      const shown = parts.value.filter((part) => part.visibility);
      view.value.setCamera(aimed(shown, scene.value.cameras[camera.value], width / height));
    }
    watch(() => [scene.value?.of, page.tab].join(), aim, { flush: "post" });

    let pressed = null;
    const press = (event) => (pressed = event);
    function release(event) {
      const moved = Math.hypot(event.x - pressed?.x, event.y - pressed?.y);
      if (!(moved <= DRAG_PIXELS) || !view.value || event.target.closest("button")) return;
      const { left, top, width, height } = frame.value.getBoundingClientRect();
      const place = [event.x - left - width / 2, top + height / 2 - event.y].map((at) => (2 * at) / height);
      const solid = parts.value.filter((part) => part.visibility && (part.bolt || part.opacity === 1));
      page.bolt = boltAt(solid, view.value.getCamera(), place);
    }
    const gradient = computed(() => {
      const stops = scene.value.colours.map((colour) => `rgb(${colour.map((part) => 255 * part)})`);
      return `linear-gradient(to right, ${stops})`;
    });
    const title = computed(() => props.result?.fields.find(([name]) => name === scene.value.field)?.[1]);
    return {
      INK, LIT, MARK, NOTHING, STEEL, aim, bolts, camera, canDraw, frame, gradient, look, marked,
      parts, press, release, scene, title, view,
    };
  },
  template: `
    <div class="joint">
      <div class="toolbar">
        <select v-model="look.field" aria-label="Field">
          <option v-for="[name, title] in result?.fields" :value="name">{{ title }}</option>
        </select>
        <label :title="'At the mid-plane of the ' + (result?.member ? 'web' : 'plate')">
          <input type="checkbox" v-model="look.cut"> Cut</label>
        <label title="Along the first line of bolts">
          <input type="checkbox" v-model="look.section"> Section</label>
        <select v-model="look.covers" aria-label="Covers">
          <option v-for="way in ['translucent', 'solid', 'hidden']" :value="way">Covers {{ way }}</option>
        </select>
      </div>
      <div ref="frame" id="view" @pointerdown.capture="press" @pointerup.capture="release">
        <p v-if="!canDraw" class="empty">The 3D view needs WebGL, which this browser has switched off.</p>
        <vtk-view v-else ref="view" :background="[1, 1, 1]" @reset-camera="aim">
          <template v-for="{ name, visibility, opacity, ...part } in parts" :key="name">
            <vtk-geometry-representation :actor="{ visibility }" :property="{ ...LIT, color: STEEL, opacity }"
                :mapper="{ scalarVisibility: part.coloured, interpolateScalarsBeforeMapping: true }">
              <colour-map :colours="scene?.colours" />
              <vtk-polydata :points="part.points" :polys="part.triangles">
                <vtk-point-data><vtk-data-array registration="setScalars" :values="part.values" /></vtk-point-data>
              </vtk-polydata>
            </vtk-geometry-representation>
            <vtk-geometry-representation :actor="{ visibility }"
                :property="{ color: INK, lighting: false, opacity: opacity < 1 ? 0.35 : 1 }">
              <vtk-polydata :points="part.edgePoints" :lines="part.edges" />
            </vtk-geometry-representation>
          </template>
          <vtk-geometry-representation :actor="{ visibility: !!marked }" :property="{ ...LIT, color: MARK }">
            <vtk-polydata :points="(marked || NOTHING).points" :polys="(marked || NOTHING).triangles" />
          </vtk-geometry-representation>
        </vtk-view>
        <div class="cameras">
          <button v-for="(_, name) in scene?.cameras" class="link" @click="camera = name, aim()">{{ name }}</button>
        </div>
        <table v-if="scene?.bolts.rows[page.bolt - 1]" id="bolt">
          <caption>Bolt {{ page.bolt }} <span class="quiet">{{ scene.bolts.groups[page.bolt - 1] }}</span></caption>
          <tr v-for="([label, unit], at) in scene.bolts.columns">
            <td>{{ label }}</td><td class="number">{{ scene.bolts.rows[page.bolt - 1][at] }}</td><td>{{ unit }}</td></tr>
        </table>
        <p v-else-if="scene" class="hint quiet">Drag to turn, scroll to zoom{{ bolts ? ", click a bolt" : "" }}</p>
      </div>
      <div class="scale" :title="scene && title">
        <template v-if="scene?.ticks.length">
          <div class="colours" :style="{ background: gradient }"></div>
          <div class="ticks"><span v-for="tick in scene.ticks">{{ tick }}</span></div>
        </template>
      </div>
      <div v-if="result" class="toolbar">
        <input type="range" aria-label="Increment" min="0" :max="result.last" :value="page.row"
               @input="page.row = Number($event.target.value)">
        <button @click="page.row = result.peak">Largest load</button>
        <output id="increment">{{ scene?.caption }}</output>
      </div>
    </div>`,
};
