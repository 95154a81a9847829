// The frame: the bar with Open, Save and Run, the case on the left, and its two tabs on the right.
import { act, ask, page, shared } from "./store.js";

export default {
  setup() {
    page.opening = shared.first_visit && !shared.runs.length;
    if (shared.live) page.tab = "result";

    async function save(rename) {
      const { file, stem } = shared.draft;
      const name = file && !rename ? stem : await ask({ text: "Save as", value: stem, yes: "Save" });
      const saved = name && (await act("save", name));
      if (saved) page.notice = { text: `Saved ${saved.value}` };
    }
    async function run() {
      if (await act("run")) page.tab = "result";
    }
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") page.question ? page.question.answer(null) : (page.opening = false);
      const action = { s: () => save(false), Enter: run }[event.key];
      if (!action || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      action();
    });
    // Another program may have added a run, or changed a material file.
    addEventListener("focus", () => act("list_files").then(() => act("refresh")));
    window.Vue.watch(
      () => page.notice,
      (notice) => {
        if (!notice || notice.bad || notice.address) return;
        setTimeout(() => page.notice === notice && (page.notice = null), 3000);
      },
    );
    return { run, save };
  },
  directives: { focus: { mounted: (element) => (element.select?.(), element.focus()) } },
  template: `
    <div class="workbench">
      <header>
        <img src="page/icon.svg" alt="" width="20"><b>boltsplice</b>
        <button @click="page.opening = true">Open</button>
        <button @click="save(false)" title="Ctrl+S">Save</button>
        <button @click="save(true)">Save as</button>
        <button @click="act('undo')" :disabled="!shared.draft.can_undo">Undo</button>
        <span class="file" :title="shared.folder">{{ shared.draft.file ?? shared.draft.stem }}
          <i v-if="shared.draft.edited || !shared.draft.file">not saved</i></span>
        <select aria-label="Partial factors" :value="shared.basis"
                @change="act('choose_basis', $event.target.value)">
          <option v-for="[key, title] in shared.bases" :value="key">{{ title }}</option>
        </select>
        <button v-if="shared.live" class="main stop" @click="act('stop')">Stop</button>
        <button v-else class="main" @click="run" title="Simulate it to failure (Ctrl+Enter)"
                :disabled="shared.draft.faults.length > 0">Run</button>
      </header>
      <case-pane />
      <main>
        <nav role="tablist">
          <button v-for="(title, tab) in { design: 'Drawing and checks', result: 'Simulation' }"
                  role="tab" :aria-selected="page.tab === tab" @click="page.tab = tab">{{ title }}</button>
          <report-buttons v-show="page.tab === 'design'" class="right" title="Calculation note" :run="null" />
        </nav>
        <div v-if="shared.draft.faults.length" class="banner bad" id="faults" role="alert">
          <div v-for="fault in shared.draft.faults">{{ fault }}</div>
        </div>
        <design-pane v-show="page.tab === 'design'" />
        <result-pane v-show="page.tab === 'result'" />
      </main>
      <open-dialog v-if="page.opening" />
      <div v-if="page.question" class="shade">
        <form class="dialog question" role="dialog"
              @submit.prevent="page.question.answer(page.question.value ?? true)">
          <label>{{ page.question.text }}
            <input v-if="'value' in page.question" v-model="page.question.value" v-focus></label>
          <div class="buttons">
            <button type="button" @click="page.question.answer(null)">Cancel</button>
            <button class="main">{{ page.question.yes }}</button>
          </div>
        </form>
      </div>
      <div v-if="page.notice" class="notice" :class="{ bad: page.notice.bad }" role="status">
        {{ page.notice.text }}
        <a v-if="page.notice.address" :href="page.notice.address" target="_blank">Open it</a>
        <button class="plain" aria-label="Close" @click="page.notice = null">×</button>
      </div>
    </div>`,
};
