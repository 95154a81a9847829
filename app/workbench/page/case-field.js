// One key: a list to choose from, or text that the server judges as it would in a file.
import { useTyping } from "./store.js";

export default {
  props: ["field"],
  setup: (props) => useTyping(() => props.field.text, "type_in", props.field.place),
  template: `
    <div class="field" @focusin="page.help = field" :title="field.help">
      <label :for="field.id">{{ field.label }}</label>
      <select v-if="field.choices.length" :id="field.id" :value="text" :class="{ unset: !text }"
              :aria-invalid="!!field.fault" @change="type($event), send()">
        <option value="">{{ field.default && "(" + field.default + ")" }}</option>
        <option v-for="choice in new Set([...field.choices, text || field.choices[0]])"
                :value="choice">{{ choice }}</option>
      </select>
      <input v-else :id="field.id" :value="text" :placeholder="field.default" :list="field.list"
             :aria-invalid="!!field.fault" autocomplete="off" spellcheck="false"
             @input="type" @blur="send">
      <button v-if="field.list" class="link" title="Give its own values in place of a name"
              :aria-label="'Values of ' + field.id" @click="act('add', field.place)">own</button>
      <span v-else class="quiet">{{ field.unit }}</span>
      <p v-if="field.fault" class="fault">{{ field.fault }}</p>
    </div>`,
};
