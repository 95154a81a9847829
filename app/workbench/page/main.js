// The page's parts, as a plugin of the Vue app that trame starts. No user's text enters a template.
import BoltTable from "./bolt-table.js";
import CaseField from "./case-field.js";
import CasePane from "./case-pane.js";
import CaseSection from "./case-section.js";
import ComparePane from "./compare-pane.js";
import CurveChart from "./curve-chart.js";
import DesignPane from "./design-pane.js";
import JointView from "./joint-view.js";
import OpenDialog from "./open-dialog.js";
import ReportButtons from "./report-buttons.js";
import ResultFigures from "./result-figures.js";
import ResultPane from "./result-pane.js";
import { act, follow, page, shared } from "./store.js";
import WorkBench from "./work-bench.js";

const LostServer = {
  template: `
    <div class="empty lost">
      <h2>The workbench has stopped.</h2>
      <p>Your case and your runs are on disk. Start <code>boltsplice serve</code> again in the same
        folder, and open the address that it prints.</p>
    </div>`,
};

const parts = {
  BoltTable, CaseField, CasePane, CaseSection, ComparePane, CurveChart, DesignPane, JointView,
  LostServer, OpenDialog, ReportButtons, ResultFigures, ResultPane, WorkBench,
};

window.boltsplice = {
  install(app) {
    follow(window.trame.state);
    Object.assign(app.config.globalProperties, { act, page, shared });
    for (const [name, part] of Object.entries(parts)) app.component(name, part);
  },
};
