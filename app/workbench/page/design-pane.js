// The drawing and the design checks. They are greyed while they are not those of the form.
import { shared } from "./store.js";

const { computed, ref } = window.Vue;

export default {
  setup() {
    const [wanted, unfolded] = [ref(null), ref(null)];
    const found = (name) => shared.checks?.standards.find((each) => each.standard === name);
    const chosen = computed(() => found(wanted.value) ?? shared.checks?.standards[0]);
    const lags = (part) => part?.revision !== shared.draft.revision;
    return { chosen, enlarged: ref(false), found, lags, unfolded, wanted };
  },
  template: `
    <div class="design" :class="{ enlarged }">
      <figure id="drawing" :class="{ lags: lags(shared.drawing) }">
        <img v-if="shared.drawing?.source" :src="shared.drawing.source" alt="Dimensioned drawing"
             @click="enlarged = !enlarged">
        <p v-else class="empty">{{ shared.drawing?.problem }}</p>
      </figure>
      <div id="checks" class="scrolls side" :class="{ lags: lags(shared.checks) }">
        <p v-if="shared.checks?.problem" class="banner bad">{{ shared.checks.problem }}</p>
        <div class="standards">
          <button v-for="name in shared.checks?.names" :class="found(name)?.outcome"
                  :aria-pressed="name === chosen?.standard" @click="wanted = name">
            {{ name }} <b>{{ !found(name) ? "…" : found(name).figure }}</b>
          </button>
        </div>
        <template v-if="chosen">
          <p class="verdict" :class="chosen.outcome">{{ chosen.headline }}</p>
          <p v-for="finding in chosen.findings" class="alert">{{ finding }}</p>
          <table v-if="chosen.load_cases.length">
            <tr><th>Load case</th><th>Governs</th><th class="number">Utilisation</th><th></th></tr>
            <tr v-for="row in chosen.load_cases">
              <td v-for="(cell, at) in row" :class="{ number: at === 2 }">{{ cell }}</td></tr>
          </table>
          <table class="checks">
            <tr><th>Check</th><th v-for="title in chosen.columns" class="number">{{ title }}</th></tr>
            <template v-for="each in chosen.checks" :key="each.check">
              <tr class="picks" :class="{ governs: each.governs, quiet: each.informative }" tabindex="0"
                  @click="unfolded = unfolded === each.check ? null : each.check"
                  @keydown.enter="$event.target.click()">
                <td>{{ each.informative ? "(" + each.check + ")" : each.check }}
                  <span class="quiet">{{ each.part }}</span>
                  <div v-if="each.share !== null" class="bar" :class="{ over: each.share > 1 }">
                    <div :style="{ width: 100 * Math.min(each.share, 1) + '%' }"></div></div></td>
                <td v-for="cell in each.figures" class="number">{{ cell }}</td>
              </tr>
              <tr v-if="unfolded === each.check"><td colspan="9" class="formula">
                <p>{{ each.clause }}</p><code v-for="step in each.steps">{{ step }}</code></td></tr>
            </template>
          </table>
          <p class="quiet">Click a check for its formula. One in brackets holds only on a condition, and
            cannot govern. {{ chosen.assumptions }}</p>
        </template>
      </div>
    </div>`,
};
