// One machine over some days: its periods as a chart and a table, its runs and its longest stops.

import { drawChart } from "./chart.js";
import { byId, element, setText } from "./dom.js";
import { clock, date, moment, number, t } from "./language.js";
import { apartText, cell, fill, gapsText, madeCells, timeSpent } from "./table.js";

const MOST_RUNS = 50;
const MOST_STOPS = 10;
const MEASURES = { pieces: t`Pieces`, amount: t`Amount` };
const PERIODS = { shift: t`shift`, hour: t`hour`, day: t`day` };

let redraw = () => {};

export const machine = {
  reports: (by) => [{ by }, { by: "total" }, { list: "runs" }, { list: "stops" }],

  show(reports, { counter, by }, devices) {
    // A device's name would also find the rows of its several counters.
    const [rows, [total, ...apart], runs, stops] = reports.map((report) => report.filter((row) => row.name === counter));
    const periods = rows.filter((row) => !row.unplaced && row.amount !== null);
    setText(byId("nothing-stored"), periods.length ? "" : whyEmpty(counter, total));
    byId("results").hidden = !periods.length;
    if (!periods.length) return;
    const measure = periods.some((row) => row.pieces !== null) ? "pieces" : "amount";
    const unit = devices.get(counter)?.traced?.unit;
    byId("results").dataset.measure = measure;
    setText(byId("chart-title"), t`${counter}: ${MEASURES[measure].toLowerCase()} by ${PERIODS[by]}`);
    for (const heading of byId("results").querySelectorAll("thead .amount")) setText(heading, unit ? `${MEASURES.amount} (${unit})` : MEASURES.amount);
    redraw = () => drawChart(byId("chart"), periods, measure);
    redraw();
    showTotal(total);
    showPeriods(rows.toReversed(), apart);
    showRuns(runs);
    showStops(stops);
  },
};

function whyEmpty(counter, total) {
  if (!total) return t`The history has no counter named “${counter}”.`;
  return total.gaps[0]?.cause === "never_read" ? t`“${counter}” has never been read.` : t`Nothing is stored for these days.`;
}

const line = (title, row, note) => [element("th", "", title), ...madeCells(row), cell("whole gaps", note)];
const stretch = ({ start, end }) => `${date(start)} ${clock(start)}–${end ? moment(end, start) : t`now`}`;

function showTotal(total) {
  const [running, stopped, unknown] = [total.running_seconds, total.stopped_seconds, total.unknown_seconds].map(timeSpent);
  setText(byId("time-spent"), t`Running ${running}, stopped ${stopped}, not read ${unknown}.`);
  fill(byId("total"), [line(t`Total`, total, "")]);
}

/** An outage is in each row that it touches, and is told only in the first of them. */
function showPeriods(rows, apart) {
  const when = ({ start, end }) => start + end;
  const told = new Set();
  const tell = (row) => {
    const fresh = row.gaps.filter((gap) => !told.has(when(gap)));
    fresh.forEach((gap) => told.add(when(gap)));
    return [gapsText(row, fresh), fresh.length < row.gaps.length && t`the same gap as above`].filter(Boolean).join("\n");
  };
  const titleOf = (row) => {
    const title = `${date(row.start)} ${clock(row.start)}–${clock(row.end)} ${row.unplaced ? t`(made in a gap between periods)` : (row.shift ?? "")}`.trim();
    return row.in_progress ? t`${title} (in progress)` : title;
  };
  const inTotal = rows.filter((row) => !row.unplaced || !apart.map(when).includes(when(row)));
  fill(byId("rows"), [...apart.map((row) => line(apartText(row), row, tell(row))), ...inTotal.map((row) => line(titleOf(row), row, tell(row)))]);
}

function showRuns(runs) {
  const latest = runs.slice(-MOST_RUNS).reverse();
  fill(byId("runs"), latest.map((run) => [element("th", "", stretch(run)), cell("pieces figures", number(run.preset ?? "")), ...madeCells(run)]));
  const earlier = runs.length - latest.length;
  setText(byId("runs-note"), runs.length ? (earlier ? t`and ${earlier} more` : "") : t`None in these days.`);
}

function showStops(stops) {
  const longest = stops.toSorted((a, b) => b.seconds - a.seconds).slice(0, MOST_STOPS);
  fill(byId("stops"), longest.map((stop) => [element("th", "", stretch(stop)), cell("figures", timeSpent(stop.seconds))]));
  setText(byId("stops-note"), stops.length ? "" : t`None in these days.`);
}

addEventListener("resize", () => redraw());
