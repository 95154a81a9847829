// Writes a run's report or, without a run, the calculation note of the case in the form.
import { act, page } from "./store.js";

export default {
  props: ["title", "run"],
  setup(props) {
    const writing = window.Vue.ref(false);
    async function write(pdf) {
      writing.value = true;
      const written = (await act("report", props.run, pdf))?.value;
      writing.value = false;
      if (written) page.notice = { text: `Wrote ${written.file}`, address: written.address };
    }
    return { write, writing };
  },
  template: `
    <span class="reports">{{ writing ? "Writing…" : title }}
      <button v-for="(pdf, kind) in { PDF: true, HTML: false }" :disabled="writing"
              :aria-label="title + ' as ' + kind" @click="write(pdf)">{{ kind }}</button>
    </span>`,
};
