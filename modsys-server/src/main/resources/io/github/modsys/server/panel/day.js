// All machines for one day: what each made, and a strip that shows when it ran, stood or was not read.

import { addressOf, asked } from "./address.js";
import { byId, element, setText, svgElement } from "./dom.js";
import { clock, date, t } from "./language.js";
import { apartText, cell, fill, gapsText, madeCells, timeSpent } from "./table.js";

/** The three differ in height too, for those who cannot tell their colours apart. */
const HEIGHTS = { running: 10, stopped: 5, unknown: 2 };
const body = byId("machines");
/** The counter of each row of the table. */
let names = [];

export const day = {
  reports: () => [{ by: "total" }, { list: "activity" }],

  show([totals, activity], choice, devices) {
    const stretches = new Map(totals.map((row) => [row.name, []]));
    activity.forEach((stretch) => stretches.get(stretch.name)?.push(stretch));
    names = totals.map((row) => row.name);
    byId("day-results").hidden = !totals.length;
    setText(byId("no-machines"), totals.length ? "" : t`No device in the plant file has a production key.`);
    if (!totals.length) return;
    const [{ start, end, in_progress: inProgress }] = totals;
    setText(byId("day-title"), inProgress ? t`${date(start)} (in progress)` : date(start));
    setText(byId("day-begins"), t`A day begins at ${clock(start)}.`);
    byId("hours").replaceChildren(...hours(start, end).map((hour) => element("span", "", hour)));
    const unitOf = (row) => devices.get(row.name)?.traced?.unit;
    fill(body, totals.map((row) => (row.unplaced ? apart(row, unitOf(row)) : line(row, unitOf(row), stretches.get(row.name), choice.day))));
    this.filter(devices);
  },

  filter(devices) {
    const text = asked("filter");
    const matches = (name) => name.toLowerCase().includes(text.toLowerCase()) || devices.get(name)?.matches(text);
    names.forEach((name, i) => body.rows[i].toggleAttribute("hidden", !matches(name)));
    if (names.length) setText(byId("no-machines"), names.some(matches) ? "" : t`No device matches “${text}”.`);
  },
};

function line(row, unit, stretches, shownDay) {
  const link = Object.assign(element("a", "", row.name), { href: addressOf({ view: "production", counter: row.name, from: shownDay, to: shownDay }) });
  const times = [row.running_seconds, row.stopped_seconds, row.unknown_seconds].map((seconds) => cell("figures", timeSpent(seconds)));
  return [element("th", "", link), ...madeCells(row, unit), ...times, cell("whole", strip(row, stretches), element("p", "gaps", gapsText(row)))];
}

function apart(row, unit) {
  const note = Object.assign(cell("whole gaps", apartText(row)), { colSpan: 4 });
  return [element("th", "apart", row.name), ...madeCells(row, unit), note];
}

function strip(row, stretches) {
  const second = (time) => (Date.parse(time) - Date.parse(row.start)) / 1000;
  const drawing = svgElement("svg", { class: "strip", viewBox: `0 0 ${second(row.end)} 10`, preserveAspectRatio: "none", "aria-hidden": true });
  for (const [activity, height] of Object.entries(HEIGHTS)) {
    const boxes = stretches.filter((each) => each.activity === activity).map((each) => `M${second(each.start)} 10v-${height}H${second(each.end)}V10z`);
    drawing.append(svgElement("path", { class: activity, d: boxes.join("") }));
  }
  return drawing;
}

/** Returns the times at the quarters of a day, or only at its ends if the clocks change in it. */
function hours(start, end) {
  const quarters = Date.parse(end) - Date.parse(start) === 86400000 ? [6, 12, 18] : [];
  const later = (count) => `${String((Number(start.slice(11, 13)) + count) % 24).padStart(2, "0")}${start.slice(13, 16)}`;
  return [clock(start), ...quarters.map(later), clock(end)];
}
