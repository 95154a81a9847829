// Every bolt's forces in the increment that is shown. A click marks the bolt in the 3D view.
export default {
  props: ["bolts"],
  template: `
    <table v-if="bolts?.rows.length" id="bolts">
      <tr><th>Bolt</th>
        <th v-for="[title, unit] in bolts.columns" class="number">{{ title }}<br>{{ unit }}</th></tr>
      <tr v-for="(row, at) in bolts.rows" class="picks" :class="{ picked: page.bolt === at + 1 }"
          tabindex="0" @click="page.bolt = at + 1" @keydown.enter="page.bolt = at + 1">
        <td>{{ at + 1 }} <span class="quiet">{{ bolts.groups[at] }}</span></td>
        <td v-for="cell in row" class="number">{{ cell }}</td>
      </tr>
    </table>
    <p v-else class="quiet">No bolts.</p>`,
};
