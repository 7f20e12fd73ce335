// The one dialog, which asks for a value or for the confirmation of an action.

import { byId, words } from "./dom.js";
import { command } from "./server.js";

const WARNING = "This acts on the device at once, and cannot be undone.";
const dialog = byId("dialog");
const input = byId("dialog-value");
const confirm = byId("dialog-confirm");
let current;

/** The answer is given to `report`, unless it is a refusal that can be put right in the dialog. */
export function edit(name, point, value, report) {
  const range = `From ${point.min} to ${point.max} ${point.unit}`.trim();
  const hint = point.type === "flag" ? "Type on or off." : `${range}.`;
  const warning = point.role === "preset" ? "" : ` ${WARNING}`;
  input.hidden = false;
  input.value = typeof value === "boolean" ? (value ? "on" : "off") : (value ?? "");
  // The decimal keypad of some phones has no minus sign.
  input.inputMode = point.type === "number" && !point.min.startsWith("-") ? "decimal" : "text";
  open(`${words(point.name)} of ${name}`, hint + warning, point.role === "preset" ? "Set" : "Send", {
    send: () => command(name, "", { [point.name]: input.value }),
    report,
  });
  input.focus();
  input.select();
}

export function perform(name, action, report) {
  input.hidden = true;
  open(`${words(action)} ${name}?`, WARNING, words(action), {
    send: () => command(name, `/actions/${encodeURIComponent(action)}`, {}),
    report,
  });
  byId("dialog-cancel").focus();
}

function open(title, hint, verb, task) {
  current = task;
  byId("dialog-title").textContent = title;
  byId("dialog-hint").textContent = hint;
  byId("dialog-error").textContent = "";
  byId("dialog-cancel").textContent = "Cancel";
  confirm.textContent = verb;
  confirm.disabled = false;
  dialog.showModal();
}

byId("dialog-cancel").addEventListener("click", () => dialog.close());

byId("dialog-form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const task = current;
  confirm.disabled = true;
  byId("dialog-error").textContent = "";
  byId("dialog-cancel").textContent = "Close"; // What has been sent cannot be cancelled.
  const answer = await task.send();
  const stillShown = dialog.open && current === task;
  if (stillShown && answer.outcome === "refused") {
    byId("dialog-error").textContent = answer.error;
    byId("dialog-cancel").textContent = "Cancel";
    confirm.disabled = false;
    (input.hidden ? byId("dialog-cancel") : input).focus();
    return;
  }
  if (stillShown) dialog.close();
  task.report(answer);
});
