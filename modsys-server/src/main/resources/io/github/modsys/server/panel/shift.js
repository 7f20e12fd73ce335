// What a device has made in a period. A figure in doubt is always shown as its range.

import { stoppedSince } from "./device.js";
import { element, listIn, setText } from "./dom.js";
import { clock, number, t } from "./language.js";

export const inDoubt = (row, measure) => row[measure] !== row[`${measure}_at_most`];

/** Returns a row's "pieces" or "amount", such as "12" or "12 to 14". */
export function range(row, measure) {
  const [certain, most] = [row[measure], row[`${measure}_at_most`]];
  return certain === most ? number(certain ?? "") : t`${number(certain)} to ${number(most)}`;
}

/** The running shift on a card. */
export class Shift {
  #device;
  #label = element("span", "label");
  #pieces = element("span", "made");
  #amount = element("span", "made");
  #doubt = element("p", "doubt");
  #stops = element("div", "stops");
  #showStops = listIn(this.#stops, (text) => element("p", "", text));
  element = element("div", "shift", this.#label, element("p", "", this.#pieces, this.#amount), this.#doubt, this.#stops);

  constructor(device) {
    this.#device = device;
  }

  show() {
    const { shiftRows: rows, stoppedRows, traced, state } = this.#device;
    this.element.hidden = !rows.length;
    if (!rows.length) return;
    const [{ shift, start, end }] = rows;
    const made = state.shiftTotal;
    const label = `${shift ? t`Shift ${shift}` : t`Shift`}, ${clock(start)}–${clock(end)}`;
    setText(this.#label, rows.length > 1 ? t`${label}, in total` : label);
    setText(this.#pieces, made.pieces === undefined ? "" : `${t`Pieces`} ${range(made, "pieces")}`);
    setText(this.#amount, `${t`Amount`} ${range(made, "amount")} ${traced?.unit ?? ""}`.trim());
    setText(this.#doubt, inDoubt(made, "pieces") || inDoubt(made, "amount") ? t`In doubt: only the lower figure is certain.` : "");
    this.#showStops(rows.length > 1 ? stoppedRows.map((row) => `${row.name}: ${stoppedSince(row)}`) : []);
  }
}
