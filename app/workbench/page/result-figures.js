// A run's figures, and what they rest on.
export default {
  props: ["result"],
  template: `
    <div id="figures">
      <table class="figures">
        <tr v-for="[label, value, remark] in result.figures">
          <th>{{ label }}</th><td><b>{{ value }}</b> <span class="quiet">{{ remark }}</span></td></tr>
        <tr v-for="[label, text] in result.notes"><th>{{ label }}</th><td>{{ text }}</td></tr>
      </table>
      <table v-for="[header, rows] in result.tables">
        <tr><th v-for="title in header">{{ title }}</th></tr>
        <tr v-for="row in rows"><td v-for="cell in row">{{ cell }}</td></tr>
      </table>
    </div>`,
};
