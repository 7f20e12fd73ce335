// One device, drawn from its points and actions alone.

import { edit, perform } from "./dialog.js";
import { duration, element, setText, words } from "./dom.js";
import { layOut } from "./points.js";
import { Trend } from "./trend.js";

const STATUS = { online: "Online", offline: "Offline", stale: "Stale", waiting: "Waiting", lost: "No server" };
const OUTCOME = {
  confirmed: "Done",
  sent: "Sent, but the device does not confirm",
  refused: "Refused",
  failed: "Failed",
  unknown: "Outcome unknown. Look at the device before you try again",
};
const AGE_WORTH_TELLING = 2000;
const GOOD_NEWS_LASTS = 8000;

export class Card {
  status = "waiting";
  #device;
  #state = { status: "waiting", error: "" };
  #views;
  #buttons = [];
  #trend;
  #status = element("p", "status");
  #alarm = element("p", "alarm");
  #why = element("p", "problem why");
  #answer = element("p", "answer");
  #fading;

  /** `report` takes the answer to a command. By then another card may stand for this device. */
  constructor(device, writable, report) {
    this.#device = device;
    const title = element("div", "", element("h2", "", device.name), element("p", "where", `${device.device} on ${device.port}`));
    this.element = element("section", "card", element("div", "head", title, this.#status), this.#alarm);
    this.element.setAttribute("aria-label", device.name);
    this.element.classList.toggle("wide", device.points.some((point) => point.length > 8));
    const { elements, views, editors } = layOut(device.points, writable);
    this.element.append(...elements);
    this.#views = views;
    const traced = device.points.find((point) => point.name === device.trendOf);
    if (traced) {
      this.#trend = new Trend(traced, device.trend, device.staleAfter / 1000);
      this.element.append(this.#trend.element);
    }
    this.#answer.setAttribute("role", "status");
    this.element.append(this.#why, this.#answer);
    if (writable) this.#addButtons(editors, device.actions, report);
  }

  #addButtons(editors, actions, report) {
    const { name } = this.#device;
    const row = element("div", "buttons");
    for (const [point, button] of editors) {
      this.#onClick(button, () => edit(name, point, this.#state.values?.[point.name], report));
      if (!button.parentNode) row.append(button);
    }
    for (const action of actions) {
      const button = element("button", "", words(action));
      button.dataset.action = action;
      this.#onClick(button, () => perform(name, action, report));
      row.append(button);
    }
    if (row.firstChild) this.element.append(row);
  }

  #onClick(button, act) {
    button.addEventListener("click", act);
    this.#buttons.push(button);
  }

  matches(text) {
    const { name, device, port } = this.#device;
    return `${name} ${device} ${port} ${STATUS[this.status]}`.toLowerCase().includes(text.toLowerCase());
  }

  update(state) {
    this.#state = state;
    this.#views.forEach((view, name) => view.show(state.values?.[name]));
    this.#trend?.add(state);
  }

  /** Marks how far the values can be trusted, at this time by the server's clock. */
  mark(now, connected) {
    const age = now - this.#state.at;
    const overdue = this.#state.status === "online" && age > this.#device.staleAfter;
    this.status = connected ? (overdue ? "stale" : this.#state.status) : "lost";
    const online = this.status === "online";
    if (this.element.dataset.status !== this.status) {
      this.element.dataset.status = this.status;
      this.#alarm.hidden = online;
      this.#buttons.forEach((button) => (button.disabled = !connected));
    }
    const word = STATUS[this.status];
    setText(this.#status, online && age >= AGE_WORTH_TELLING ? `${duration(age)} ago` : word);
    setText(this.#why, this.status === "offline" || this.status === "stale" ? this.#state.error : "");
    if (!online) {
      setText(this.#alarm, `${word}: ${this.#state.values ? `last value ${duration(age)} ago` : "no value yet"}`);
    }
  }

  drawTrend(now) {
    this.#trend?.draw(now);
  }

  /** Bad news stays until the next command. */
  tell(answer) {
    clearTimeout(this.#fading);
    this.#answer.className = `answer ${answer.outcome}`;
    this.#answer.textContent = `${OUTCOME[answer.outcome]}: ${answer.detail ?? answer.error}`;
    if (!answer.error) this.#fading = setTimeout(() => (this.#answer.textContent = ""), GOOD_NEWS_LASTS);
  }
}
