// The line of one number over the last five minutes. It breaks where nothing was read.

import { element, setText, svgElement } from "./dom.js";
import { duration, labelOf, number, t } from "./language.js";

const LONGEST = 300;
const SHORTEST = 30;

/** Returns a number as it is, and the sum of a list. */
export const total = (value) => [value].flat().reduce((sum, each) => sum + Number(each), 0);

export class Trend {
  #point;
  #samples = [];
  #longestGap;
  #path = svgElement("path", {});
  #span = element("span");
  #range = element("span");

  constructor(point, longestGap) {
    this.#point = point;
    this.#longestGap = longestGap;
    const svg = svgElement("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": true });
    svg.append(this.#path);
    this.element = element("div", "trend", svg, element("p", "caption", this.#span, this.#range));
  }

  /** A sample is a second of the server's clock, and a number or null. */
  startFrom(samples) {
    this.#samples = samples;
  }

  add(state) {
    const last = this.#samples.at(-1);
    const value = state.values?.[this.#point.name];
    if (state.status !== "online" || value === undefined) {
      if (last && last[1] !== null) this.#samples.push([last[0], null]);
      return;
    }
    const second = Math.floor(state.at / 1000);
    if (last?.[0] > second) return;
    if (last?.[0] === second && last[1] !== null) this.#samples.pop();
    this.#samples.push([second, total(value)]);
    while (this.#samples[0][0] <= second - LONGEST) this.#samples.shift();
  }

  draw(now) {
    const end = Math.floor(now / 1000);
    const shown = this.#samples.filter(([second]) => second > end - LONGEST);
    const values = shown.map(([, value]) => value).filter((value) => value !== null);
    const low = Math.min(...values);
    const high = Math.max(...values);
    const span = Math.max(SHORTEST, end - (shown[0]?.[0] ?? end) + 1);
    let outline = "";
    let previous = -Infinity;
    for (const [second, value] of shown) {
      if (value !== null) {
        const x = 100 - (100 * (end - second)) / (span - 1);
        const y = high === low ? 50 : 94 - (88 * (value - low)) / (high - low);
        const place = `${x.toFixed(2)} ${y.toFixed(1)}`;
        outline += second - previous > this.#longestGap ? `M${place}h0` : `L${place}`;
      }
      previous = value === null ? -Infinity : second;
    }
    if (outline !== this.#path.getAttribute("d")) this.#path.setAttribute("d", outline);
    const { length, decimals } = this.#point;
    const subject = length ? t`${labelOf(this.#point)} in total` : labelOf(this.#point);
    setText(this.#span, t`${subject}, last ${duration(span * 1000)}`);
    const [least, most] = [low, high].map((value) => number(value.toFixed(decimals)));
    const range = high === low ? t`steady at ${least}` : t`${least} to ${most}`;
    setText(this.#range, values.length ? range : "");
  }
}
