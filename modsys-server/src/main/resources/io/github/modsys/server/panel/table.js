// What the tables of the production page share.

import { element } from "./dom.js";
import { duration, moment, t } from "./language.js";
import { inDoubt, range } from "./shift.js";

const MOST_GAPS_TOLD = 3;

export const cell = (className, ...content) => element("td", className, ...content);

/** Returns the cells of a row's pieces and amount. */
export function madeCells(row, unit = "") {
  const amount = row.amount === null ? "" : `${range(row, "amount")} ${unit}`.trim();
  const figures = (measure, text) => cell(`${measure} figures${inDoubt(row, measure) ? " doubt" : ""}`, text);
  return [figures("pieces", range(row, "pieces")), figures("amount", amount)];
}

/** Fills a table's body from arrays of cells. Each cell gets its column's heading, which a phone shows above it. */
export function fill(body, lines) {
  const headings = body.closest("table").tHead.rows[0].cells;
  for (const cells of lines) cells.forEach((each, i) => (each.dataset.label = headings[i].textContent));
  const rows = lines.map((cells) => element("tr", "", ...cells));
  // A row that is the same stays, and so does the focus or a selection in it.
  rows.forEach((row, i) => body.rows[i]?.isEqualNode(row) || (body.rows[i] ? body.rows[i].replaceWith(row) : body.append(row)));
  while (body.rows.length > rows.length) body.lastElementChild.remove();
}

/** Shows a length of time, such as "7 h 32 min". */
export function timeSpent(seconds) {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours) return `${hours} h ${minutes} min`;
  return minutes || !seconds ? `${minutes} min` : `${seconds} s`;
}

/** Tells when and why a row's counter was not followed. A row without figures has only its reason. */
export function gapsText(row, gaps = row.gaps) {
  const length = (gap) => duration(Date.parse(gap.end) - Date.parse(gap.start));
  const tell = (gap) => (row.amount === null ? gap.reason : t`${length(gap)} from ${moment(gap.start, row.start)}: ${gap.reason}`);
  const told = gaps.slice(0, MOST_GAPS_TOLD).map(tell);
  return [...told, ...(gaps.length > told.length ? [t`and ${gaps.length - told.length} more`] : [])].join("\n");
}

/** Names a row that is no part of the total, because its outage reaches beyond the chosen days. */
export const apartText = (row) => t`Not in the total: made at an unknown time from ${moment(row.start, "")} to ${moment(row.end, "")}`;
