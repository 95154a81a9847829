// A run: its 3D view on the left, and its curve above its warnings and figures on the right.
import { act, page, shared } from "./store.js";

const { computed, ref, watch } = window.Vue;

export default {
  setup() {
    // What the server has read may still be of the run before.
    const current = computed(() => !shared.live && shared.result?.run === shared.selection.run);
    const result = computed(() => (current.value && !shared.result.problem ? shared.result : null));
    const chart = computed(() => {
      const wanted = shared.live ? null : result.value?.run;
      return shared.chart && shared.chart.of === wanted ? shared.chart : null;
    });
    const stale = computed(() => {
      const shown = shared.live ?? result.value;
      return !!shown && shown.mark !== shared.draft.mark;
    });
    const bolts = ref(null);
    watch(
      () => `${result.value?.run}/${result.value?.load_case}`,
      () => Object.assign(page, { row: result.value?.peak ?? 0, bolt: 0 }),
      { immediate: true, flush: "sync" },
    );
    const reopen = () => act("reopen", result.value.run);
    return { bolts, chart, current, reopen, result, stale, below: ref("Figures") };
  },
  template: `
    <div class="result">
      <p v-if="shared.run_problem" class="banner bad" id="run-problem">{{ shared.run_problem }}</p>
      <div v-if="shared.live" class="toolbar" id="live">
        <span class="spinner"></span>{{ shared.live.doing }}…
        <span class="quiet right">runs/{{ shared.live.run }}</span>
      </div>
      <div v-else-if="shared.runs.length" class="toolbar">
        <select aria-label="Run" :value="shared.selection.run" @change="act('show', $event.target.value)">
          <option v-for="run in shared.runs" :value="run.name">{{ run.name }} ({{ run.remark }})</option>
        </select>
        <select v-if="result?.solved.length" aria-label="Load case" :value="result.load_case"
                @change="act('show', result.run, $event.target.value)">
          <option v-for="name in result.solved" :value="name">{{ name }}</option>
        </select>
        <template v-if="result">
          <span class="quiet file" :title="shared.folder">Saved in {{ result.folder }}</span>
          <report-buttons title="Report" :run="result.run" />
        </template>
      </div>
      <p v-if="stale" class="banner" id="stale">
        <b>Stale:</b> this run is of another case than the one in the form.
        <button v-if="result" class="link" @click="reopen">Put its case in the form</button>
      </p>
      <p v-if="current && shared.result.problem" class="banner bad">{{ shared.result.problem }}</p>
      <div v-else-if="!shared.live && !shared.selection.run" class="empty">
        <h2>No run yet</h2><p>Run meshes the joint and loads it until it fails.</p>
      </div>
      <div v-show="shared.live || result" class="columns" :class="{ stale, alone: shared.live }">
        <joint-view v-show="!shared.live" :result="result" @bolts="bolts = $event" />
        <div class="side">
          <curve-chart :chart="chart" :growing="shared.live?.points" />
          <div v-if="result" class="scrolls">
            <div id="warnings">
              <p v-if="result.verdict" class="verdict" :class="result.outcome">{{ result.verdict }}</p>
              <p v-for="[lead, text] in result.alerts" class="alert"><b>{{ lead }}</b> {{ text }}</p>
            </div>
            <nav role="tablist">
              <button v-for="tab in ['Figures', 'Bolts', 'Compare']" role="tab"
                      :aria-selected="below === tab" @click="below = tab">{{ tab }}</button>
            </nav>
            <div class="details">
              <result-figures v-if="below === 'Figures'" :result="result" />
              <bolt-table v-else-if="below === 'Bolts'" :bolts="bolts" />
              <compare-pane v-else :chart="chart" />
            </div>
          </div>
        </div>
      </div>
    </div>`,
};
