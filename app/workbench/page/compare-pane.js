// Which earlier runs and which test lie under the curve.
import { act, chosenFile, shared } from "./store.js";

const OPTIONS = {
  columns: "2,3",
  displacement_unit: "mm",
  force_unit: "kN",
  decimal: "comma",
  delimiter: ";",
  sheet: "Sheet1",
  encoding: "cp1250",
};

export default {
  props: ["chart"],
  setup() {
    function overlay(name, on) {
      const others = shared.selection.overlays.filter((each) => each !== name);
      act("overlay", on ? [...others, name] : others);
    }
    function compare(changes) {
      const { test, options, remove_slip } = { ...shared.selection, ...changes };
      act("compare", test, options, remove_slip);
    }
    const setOption = (key, text) => compare({ options: { ...shared.selection.options, [key]: text } });
    const upload = (event) => act("add_test", chosenFile(event));
    return { OPTIONS, compare, overlay, setOption, upload };
  },
  template: `
    <div id="compare">
      <p v-for="remark in chart?.remarks" class="alert">{{ remark }}</p>
      <div class="toolbar">
        <b>Test curve</b>
        <select aria-label="Test curve" :value="shared.selection.test"
                @change="compare({ test: $event.target.value, options: {} })">
          <option value="">none</option>
          <option v-for="name in shared.tests" :value="name">{{ name }}</option>
        </select>
        <label class="button">Add a file<input type="file" @change="upload"></label>
      </div>
      <template v-if="shared.selection.test">
        <details>
          <summary>How the file is read</summary>
          <label><input type="checkbox" :checked="shared.selection.remove_slip"
                        @change="compare({ remove_slip: $event.target.checked })">
            Take out the test's initial slip</label>
          <label v-for="(sample, key) in OPTIONS" class="field">--{{ key.replace("_", "-") }}
            <input :value="shared.selection.options[key]" :placeholder="'such as ' + sample"
                   @change="setOption(key, $event.target.value)"></label>
        </details>
        <table class="figures">
          <tr v-for="[label, text] in chart?.compared"><th>{{ label }}</th><td>{{ text }}</td></tr>
        </table>
      </template>
      <h3>Earlier runs</h3>
      <label v-for="run in shared.runs.filter((run) => run.name !== shared.selection.run)"
             :key="run.name" class="choice">
        <input type="checkbox" :checked="shared.selection.overlays.includes(run.name)"
               @change="overlay(run.name, $event.target.checked)">
        {{ run.name }} <span class="quiet">{{ run.remark }}</span></label>
      <p v-if="shared.runs.length < 2" class="quiet">None yet.</p>
    </div>`,
};
