// What the server shares with every tab, what this tab keeps to itself, and the calls between.
const { onBeforeUnmount, reactive, ref, shallowReactive, watch } = window.Vue;

const TYPING_PAUSE_MS = 60;

export const shared = shallowReactive({});
export const page = reactive({
  tab: "design",
  opening: false,
  question: null,
  notice: null,
  help: null,
  row: 0,
  bolt: 0,
});

export function follow(state) {
  const copy = (keys) => keys.forEach((key) => (shared[key] = state.get(key)));
  copy(state.getAllKeys());
  state.addListener(({ keys }) => copy(keys ?? []));
}

// Resolves to the text that was entered, to true without a text, or to null if it is cancelled.
export function ask(question) {
  return new Promise((resolve) => {
    const answer = (value) => {
      page.question = null;
      resolve(value);
    };
    page.question = { ...question, answer };
  });
}

async function call(name, values, options = {}) {
  const answer = await window.trame
    .trigger(name, values, options)
    .catch((fault) => ({ error: `boltsplice failed: ${fault?.data?.exception ?? fault?.message}` }));
  if (answer.question) {
    const agreed = await ask({ text: answer.question, yes: "Yes" });
    return agreed && call(name, values, { confirmed: true });
  }
  if (!answer.error) return answer;
  page.notice = { text: answer.error, bad: true };
  return null;
}

// Edits reach the server in the order typed, and before any action that follows them.
const unsent = new Set();
let edits = Promise.resolve();

// Resolves to { value }, or to null if the action was refused or cancelled.
export async function act(name, ...values) {
  for (const send of [...unsent]) send();
  await edits;
  return call(name, values);
}

// The text of an input. It is sent after a pause, and the server's echo does not disturb typing.
export function useTyping(current, name, ...values) {
  const text = ref(current());
  let [timer, waiting, input] = [null, 0, null];
  function send() {
    clearTimeout(timer);
    if (!unsent.delete(send)) return;
    const typed = text.value;
    waiting++;
    edits = edits.then(async () => {
      const answer = await call(name, [...values, typed]);
      if (!--waiting && !answer) text.value = current();
    });
  }
  function type(event) {
    input = event.target;
    text.value = input.value;
    unsent.add(send);
    clearTimeout(timer);
    timer = setTimeout(send, TYPING_PAUSE_MS);
  }
  watch(current, (now) => {
    const typing = document.hasFocus() && document.activeElement === input;
    if (!waiting && !unsent.has(send) && !typing) text.value = now;
  });
  onBeforeUnmount(send);
  return { text, type, send };
}

// The file that was chosen in an input. trame sends it as its name and its content.
export function chosenFile(event) {
  const [file] = event.target.files;
  event.target.value = ""; // so that the same file can be chosen again
  return file;
}
