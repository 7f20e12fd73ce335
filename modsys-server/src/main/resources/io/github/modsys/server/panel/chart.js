// Production over time: a bar for each period, hatched where it is in doubt, over a strip that marks the gaps.

import { element } from "./dom.js";
import { clock, date, shortDate } from "./language.js";
import { range } from "./shift.js";

const TICK_WIDTH = 64;
const MOST_LEVELS = 5;
const FEWEST_PERIODS = 6;

/** Fills `parent` from rows in order of time. Each has its place in time, so a missing period leaves a hole. */
export function drawChart(parent, rows, measure) {
  const first = Date.parse(rows[0].start);
  const span = Math.max(Date.parse(rows.at(-1).end) - first, FEWEST_PERIODS * (Date.parse(rows[0].end) - first));
  const along = (time) => (Date.parse(time) - first) / span;
  const lowest = rows.reduce((least, row) => Math.min(least, row[measure]), 0);
  const highest = rows.reduce((most, row) => Math.max(most, row[`${measure}_at_most`]), lowest < 0 ? 0 : 1);
  const step = roundStep((highest - lowest) / MOST_LEVELS);
  const floor = Math.floor(lowest / step) * step;
  const levels = Math.ceil((highest - floor) / step);

  const across = (from, to, part) => sized(part, { left: from, width: to - from });
  const between = (low, high, part) => sized(part, { bottom: (low - floor) / (levels * step), height: (high - low) / (levels * step) });
  const bar = (className, ...values) => between(Math.min(0, ...values), Math.max(0, ...values), element("div", className));
  const level = (unused, i) => between(floor, floor + i * step, element("div", "level", element("span", "", String(floor + i * step))));

  const width = parent.clientWidth;
  let lastTick = { left: -Infinity };
  const period = (row) => {
    const [from, to] = [along(row.start), along(row.end)];
    const [least, most] = [row[measure], row[`${measure}_at_most`]];
    // The solid part reaches the bound that is nearer to zero. An amount is negative when cloth was wound back.
    const bars = [bar("most", least, most), bar("certain", Math.max(least, Math.min(0, most)))];
    const column = across(from, to, element("div", row.in_progress ? "column in-progress" : "column", ...bars));
    column.title = `${date(row.start)} ${clock(row.start)}: ${range(row, measure)}`;
    const tick = { left: from * width, day: shortDate(row.start) };
    if (tick.left >= lastTick.left + TICK_WIDTH && tick.left + TICK_WIDTH / 2 <= width) {
      column.append(element("span", "tick", `${clock(row.start)}\n${tick.day === lastTick.day ? "" : tick.day}`));
      lastTick = tick;
    }
    const gaps = row.gaps.map((gap) => across(Math.max(0, along(gap.start)), Math.min(along(rows.at(-1).end), along(gap.end)), element("div", "gap")));
    return [column, ...gaps];
  };
  parent.replaceChildren(...Array.from({ length: levels + 1 }, level), ...rows.flatMap(period));
}

/** Returns the next of 1, 2, 5, 10, 20 and so on. */
function roundStep(least) {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map((factor) => factor * decade).find((step) => step >= least);
}

function sized(part, shares) {
  for (const [property, share] of Object.entries(shares)) part.style[property] = `${100 * share}%`;
  return part;
}
