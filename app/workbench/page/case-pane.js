// The case as a form or as the text of its file, above the help for the field in hand.
import { shared, useTyping } from "./store.js";

export default {
  setup() {
    const typing = useTyping(() => shared.draft.text, "type_text");
    // Of several load cases, the first stands for all.
    const tables = () => shared.form.items.filter((item) => item.items && !item.place[1] && !item.folded);
    const jump = (table) => document.querySelector(`[data-table="${table.id}"]`).scrollIntoView();
    return { ...typing, jump, tables, asText: window.Vue.ref(false) };
  },
  template: `
    <aside>
      <nav role="tablist">
        <button role="tab" :aria-selected="!asText" @click="asText = false">Form</button>
        <button role="tab" :aria-selected="asText" @click="asText = true">Text</button>
      </nav>
      <textarea v-if="asText" :value="text" @input="type" @blur="send" spellcheck="false" wrap="off"
                aria-label="The case file"></textarea>
      <p v-else-if="!shared.form" class="empty">The form cannot show this file. Edit it under Text.</p>
      <template v-else>
        <div class="jumps">
          <button v-for="table in tables()" class="link" @click="jump(table)">{{ table.title.split(" ")[0] }}</button>
        </div>
        <div class="scrolls form"><case-section :section="shared.form" :depth="0" /></div>
        <p class="help">
          <template v-if="page.help"><code>{{ page.help.id }}</code> {{ page.help.help }}</template>
          <template v-else>An empty field takes its default, which stands there in grey.</template>
        </p>
      </template>
      <datalist v-for="(names, list) in shared.suggestions" :id="list">
        <option v-for="name in names" :value="name" />
      </datalist>
    </aside>`,
};
