// The one dialog, which asks for a value, for a choice, or for the confirmation of an action.

import { messageIn, translatedOr } from "./advice.js";
import { byId, setText } from "./dom.js";
import { decimalComma, englishPhrase, number, phrase, t, timeNow, translate, words } from "./language.js";
import { Notice } from "./notices.js";
import { command } from "./server.js";
import { ignoreTaps, settling } from "./settle.js";

const WARNING = t`This acts on the device at once, and cannot be undone.`;
const DOUBLE_TAP = 300;
const SLOW_DOUBLE_CLICK = 600;
const dialog = byId("dialog");
const input = byId("dialog-value");
const choice = byId("dialog-choice");
const cancel = byId("dialog-cancel");
const confirm = byId("dialog-confirm");
const showError = messageIn(byId("dialog-error"));
/** The question that is open: its `device`, its `field` if it has one, what to `send`, and how far the operator has got. */
let task;

const settle = settling(dialog, (settled) => {
  task.meant ||= settled;
  refreshDialog();
});

export function edit(device, point) {
  if (point.choices) choose(device, point);
  else type(device, point);
}

function type(device, point) {
  const preset = point.role === "preset";
  const flag = point.type === "flag";
  const hint = flag ? t`Type on or off.` : t`From ${number(point.min)} to ${withUnit(point.max, point)}.`;
  // Any other value moves on while the dialog is open, and would be set back by a stray Enter.
  const value = preset ? device.state.values?.[point.name] : undefined;
  input.value = typeof value === "boolean" ? (value ? "on" : "off") : number(value ?? "");
  // The decimal keypad of some phones has no minus sign.
  input.inputMode = !flag && !point.min.startsWith("-") ? "decimal" : "text";
  open(device, point.name, {
    field: input,
    title: t`${words(point.name)} of ${device.name}`,
    hint: preset ? hint : `${hint} ${WARNING}`,
    verb: preset ? t`Set` : t`Send`,
    subject: () => `${phrase(point.name)} = ${input.value.trim()}`,
    send: () => sendTyped(device, point, input.value),
  });
  input.select();
}

const withUnit = (value, point) => `${number(value)} ${point.unit}`.trim();

/** The server reads 1.500 as a page in English prints it. On a page with decimal commas, that is 1,500. */
function sendTyped(device, point, typed) {
  if (decimalComma && /^\s*[-+−]?[1-9]\d{0,2}\.\d{3}\s*$/.test(typed)) return { outcome: "refused", invalid: true };
  const asPrinted = decimalComma && point.decimals === 3 ? typed.replace(",", ".") : typed;
  return command(device.name, "", { [point.name]: asPrinted });
}

function choose(device, point) {
  choice.replaceChildren(new Option(t`Choose…`, ""), ...point.choices.map((name, i) => new Option(name || t`Input ${i}`, i)));
  open(device, point.name, {
    field: choice,
    title: t`${words(point.name)} of ${device.name}`,
    effect: t`Erases the count of the input that you choose.`,
    hint: WARNING,
    verb: words(point.name),
    subject: () => `${phrase(point.name)} = ${choice.selectedOptions[0].text}`,
    send: () => command(device.name, "", { [point.name]: choice.value }),
  });
}

export function perform(device, action) {
  const label = words(action);
  open(device, action, {
    title: englishPhrase(action).includes(" ") ? t`${label} of ${device.name}?` : t`${label} ${device.name}?`,
    hint: WARNING,
    verb: label,
    subject: () => phrase(action),
    send: () => command(device.name, `/actions/${encodeURIComponent(action)}`, {}),
  });
}

/** Lets the question be sent only when it is meant and complete, and the server is there. */
export function refreshDialog() {
  if (!dialog.open) return;
  const { device, field, sending, meant, refusal } = task;
  confirm.disabled = sending || !meant || !device.live || field?.value.trim() === "";
  setText(cancel, sending ? t`Close` : t`Cancel`); // What has been sent cannot be cancelled.
  showError(device.live || sending ? refusal : { sentence: t`There is no connection to this device's server, so nothing can be sent.` });
}

/** Drops a question about a device that the server no longer has, or now describes otherwise. */
export function withdraw(device) {
  if (task?.device === device) dialog.close();
}

function open(device, name, question) {
  task = { device, ...question };
  for (const field of [input, choice]) field.hidden = field !== question.field;
  setText(byId("dialog-title"), question.title);
  setText(byId("dialog-effect"), question.effect ?? translate(device.description.effects?.[name] ?? ""));
  setText(byId("dialog-hint"), question.hint);
  setText(confirm, question.verb);
  dialog.showModal();
  (question.field ?? cancel).focus();
  ignoreTaps(cancel, DOUBLE_TAP);
  settle();
}

function showRefusal(sent, { invalid, error }) {
  const sentence = invalid
    ? t`That value is not allowed. Keep to the range and the decimals shown, with no thousands separator.`
    : t`The server sent nothing to the device.`;
  Object.assign(sent, { sending: false, refusal: error ? translatedOr(error, sentence) : { sentence } });
  refreshDialog();
  (sent.field ?? cancel).focus();
}

cancel.addEventListener("click", () => dialog.close());

// A click can close the dialog, and the second click of a pair would then land on a card.
dialog.addEventListener("click", (event) => event.detail && ignoreTaps(byId("board"), SLOW_DOUBLE_CLICK));

byId("dialog-form").addEventListener("input", () => {
  task.meant = true;
  dialog.classList.remove("unsettled");
  refreshDialog();
});

byId("dialog-form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const sent = Object.assign(task, { sending: true, refusal: undefined });
  const { device } = sent;
  const unheard = !device.online;
  refreshDialog();
  const notice = new Notice(`${timeNow()} · ${device.name}: ${sent.subject()}`);
  const { detail, error, ...rest } = await sent.send();
  const answer = { ...rest, unheard, detail: detail && device.inWords(detail), error: error && device.inWords(error) };
  const stillShown = dialog.open && task === sent;
  if (stillShown && answer.outcome === "refused") {
    notice.dismiss();
    showRefusal(sent, answer);
    return;
  }
  if (stillShown) dialog.close();
  notice.tell(answer);
});
