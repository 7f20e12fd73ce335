// One device in full, drawn from its points and actions alone.

import { explain, messageIn } from "./advice.js";
import { edit, perform } from "./dialog.js";
import { element, listIn, setText } from "./dom.js";
import { duration, t, words } from "./language.js";
import { layOut } from "./points.js";
import { Shift } from "./shift.js";
import { Trend } from "./trend.js";

const AGE_WORTH_TELLING = 2000;

export class Card {
  #device;
  #views;
  #shift;
  #trend;
  #showWarnings;
  #status = element("p", "status");
  #alarm = element("p", "alarm");
  #why = element("div", "problem why");
  #showFailure = messageIn(this.#why);
  #stop = element("p", "stop");

  constructor(device) {
    this.#device = device;
    const { name, port, points, staleAfter, writable, listening } = device.description;
    const title = element("div", "", element("h2", "", name), element("p", "where", t`${device.description.device} on ${port}`));
    const warnings = element("div", "warnings");
    this.#showWarnings = listIn(warnings, (warning) => this.#warning(warning));
    const { elements, views, editors } = layOut(points, writable);
    this.#views = views;
    this.element = element("section", "card", element("div", "head", title, this.#status), this.#alarm, this.#why, this.#stop, warnings, ...elements);
    this.element.classList.toggle("wide", points.some((point) => point.length > 8));
    this.#shift = new Shift(device);
    this.element.append(this.#shift.element);
    if (device.traced) {
      this.#trend = new Trend(device.traced, staleAfter / 1000);
      this.element.append(this.#trend.element);
    }
    if (listening) this.element.append(element("p", "label", t`Listening only: nothing can be sent, and a dash marks what the other master does not read.`));
    if (writable) this.#addButtons(editors);
  }

  #addButtons(editors) {
    const row = element("div", "buttons");
    for (const [point, button] of editors) {
      this.#onClick(button, () => edit(this.#device, point));
      if (!button.parentNode) row.append(button);
    }
    row.append(...this.#device.description.actions.map((action) => this.#actionButton(action)));
    if (row.firstChild) this.element.append(row);
  }

  #actionButton(action) {
    const button = element("button", "", words(action));
    button.dataset.action = action;
    this.#onClick(button, () => perform(this.#device, action));
    return button;
  }

  #onClick(button, act) {
    button.addEventListener("click", () => this.#device.live && act());
  }

  #warning({ cure, ...message }) {
    const whole = element("div", "warning", explain(message));
    if (cure && this.#device.description.writable) whole.append(this.#actionButton(cure));
    return whole;
  }

  startTrend(samples) {
    this.#trend?.startFrom(samples);
  }

  drawTrend(now) {
    this.#trend?.draw(now);
  }

  showValues() {
    const { state } = this.#device;
    this.#views.forEach((view, name) => view.show(state.values?.[name]));
    this.#trend?.add(state);
  }

  showStatus() {
    const device = this.#device;
    if (this.element.dataset.status !== device.status) {
      this.element.dataset.status = device.status;
      // A button that was really disabled would lose the focus.
      this.element.querySelectorAll("button").forEach((button) => button.setAttribute("aria-disabled", !device.live));
    }
    setText(this.#status, device.health === "good" && device.age >= AGE_WORTH_TELLING ? t`${duration(device.age)} ago` : device.verdict);
    setText(this.#alarm, device.online ? "" : `${device.verdict}: ${device.lastValue}`);
    setText(this.#stop, device.stop);
    this.#showFailure(device.failure);
    this.#shift.show();
    this.#showWarnings(device.warnings);
  }
}
