// One device in brief, for a wall: its name, its number, and what is wrong.

import { element, fitText } from "./dom.js";
import { labelOf, t } from "./language.js";
import { figure } from "./points.js";
import { range } from "./shift.js";
import { total } from "./trend.js";

export class Tile {
  #device;
  #figure;
  #verdict = element("p", "verdict");
  #note = element("p", "note");

  constructor(device) {
    this.#device = device;
    this.#figure = figure(device.traced ?? { unit: "" });
    const title = element("h2");
    fitText(title, device.name);
    this.element = element("section", "tile", title, this.#figure.element, this.#verdict, this.#note);
  }

  showValues() {
    const { traced, state } = this.#device;
    const value = state.values?.[traced?.name];
    this.#figure.show(Array.isArray(value) ? total(value).toFixed(traced.decimals) : value);
  }

  showStatus() {
    // From across a hall, an old number would pass for a current one.
    this.#figure.element.toggleAttribute("hidden", !this.#device.online);
    fitText(this.#verdict, this.#device.online ? "" : this.#device.verdict);
    fitText(this.#note, this.#noteNow());
  }

  #noteNow() {
    const { online, health, verdict, stop, lastValue, traced, state } = this.#device;
    if (!online) return lastValue;
    if (health !== "good") return stop ? `${verdict} · ${stop}` : verdict;
    if (stop || !traced) return stop || verdict;
    const made = state.shiftTotal;
    if (!made) return traced.length ? t`${labelOf(traced)} in total` : labelOf(traced);
    const pieces = range(made, "pieces");
    if (!pieces) return `${t`Shift`}: ${range(made, "amount")} ${traced.unit}`;
    return pieces === "1" ? t`Shift: 1 piece` : t`Shift: ${pieces} pieces`;
  }
}
