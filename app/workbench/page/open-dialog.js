// Where a case starts: a new joint, an example, a published specimen or a file.
import { act, chosenFile, page } from "./store.js";

const { ref } = window.Vue;
const TITLES = { example: "Examples", specimen: "Published specimens", file: "In this folder" };

export default {
  setup() {
    const [starters, search, section] = [ref({}), ref(""), ref("IPE 400")];
    act("list_starters").then((answer) => (starters.value = answer?.value ?? {}));
    const found = (kind) =>
      (starters.value[kind] ?? []).filter((entry) =>
        entry.join(" ").toLowerCase().includes(search.value.trim().toLowerCase()),
      );
    async function start(...action) {
      if (await act(...action)) Object.assign(page, { opening: false, tab: "design", notice: null });
    }
    const open = (kind, name) => start("open", kind, name);
    const upload = (event) => start("open_upload", chosenFile(event));
    return { TITLES, found, open, search, section, upload };
  },
  template: `
    <div class="shade" @click.self="page.opening = false">
      <div class="dialog open" role="dialog" aria-label="Open">
        <div class="toolbar">
          <h2>Start from</h2>
          <button @click="open('lap', 'joint')">A new lap joint</button>
          <button @click="open('section', section)">A new splice of</button>
          <input v-model="section" list="SectionTable" aria-label="Section" size="12"
                 @keydown.enter="open('section', section)">
          <label class="button">A file elsewhere<input type="file" accept=".toml" @change="upload"></label>
          <input v-model="search" type="search" placeholder="Search" class="right">
          <button class="plain" aria-label="Close" @click="page.opening = false">×</button>
        </div>
        <section v-for="(title, kind) in TITLES" :id="kind + 's'">
          <h3>{{ title }}</h3>
          <div class="scrolls">
            <button v-for="[name, remark] in found(kind)" class="entry" @click="open(kind, name)">
              <b>{{ name }}</b> <span>{{ remark }}</span></button>
            <p v-if="!found(kind).length" class="quiet">None{{ kind === 'file' ? ' in ' + shared.folder : '' }}.</p>
          </div>
        </section>
      </div>
    </div>`,
};
