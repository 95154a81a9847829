// One table of the case file. The server says which fields and tables it holds.
const { computed, ref } = window.Vue;

export default {
  props: ["section", "depth"],
  setup(props) {
    const [more, open] = [ref(false), ref(!props.section.folded)];
    const touched = ref(new Set()); // a field stays in view when it is emptied
    const shown = (item) => more.value || item.usual || item.fault || touched.value.has(item.id);
    const fields = computed(() => props.section.items.filter((item) => !item.items));
    const tables = computed(() => props.section.items.filter((item) => item.items));
    const hidden = computed(
      () => [...fields.value, ...props.section.additions].filter((item) => !item.usual).length,
    );
    return { fields, hidden, more, open, shown, tables, touched };
  },
  template: `
    <section :class="'depth-' + Math.min(depth, 2)" :data-table="section.id">
      <div class="heading" :title="section.help">
        <button class="plain title" :aria-expanded="open" @click="open = !open">{{ section.title }}</button>
        <button v-if="open && hidden" class="link" @click="more = !more">
          {{ more ? "fewer" : hidden + " more" }}</button>
        <button v-if="section.removable" class="plain" :aria-label="'Remove ' + section.id"
                title="Remove" @click="act('remove', section.place)">×</button>
      </div>
      <p v-if="section.fault" class="fault">{{ section.fault }}</p>
      <template v-if="open">
        <case-field v-for="field in fields.filter(shown)" :key="field.id" :field="field"
                    @focusin="touched.add(field.id)" />
        <case-section v-for="table in tables" :key="table.id" :section="table" :depth="depth + 1" />
        <div class="additions">
          <button v-for="each in section.additions.filter(shown)" class="link" :title="each.help"
                  @click="act('add', each.place)">+ {{ each.label }}</button>
        </div>
      </template>
    </section>`,
};
