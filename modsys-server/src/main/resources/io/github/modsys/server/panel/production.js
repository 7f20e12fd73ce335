// The production page: one counter's history as a chart and a table, and the spreadsheet of them all.

import { asked, remember } from "./address.js";
import { drawChart } from "./chart.js";
import { byId, element, listIn, setText } from "./dom.js";
import { clock, date as day, duration } from "./language.js";
import { report } from "./server.js";
import { inDoubt, range } from "./shift.js";

const DAYS_BACK = { hour: 1, shift: 6, day: 30 };
const RELOAD = 10000;
const PATIENCE = 60000;
const fields = byId("choice").elements;
const listCounters = listIn(fields.counter, (name) => new Option(name, name, false, name === asked("counter")));

/** The device of each counter, by the name that its rows have. */
let counters = new Map();
let today;
let rows = [];
/** The latest request: its `counter`, and when the next is `due`. */
let latest = {};

/** Keeps the page up to date. `date` is today's in the plant's zone, if the server keeps a history. */
export function refreshProduction(devices, date) {
  today = date;
  counters = new Map(devices.flatMap((device) => device.shiftRows.map((row) => [row.name, device])));
  listCounters([...counters.keys()]);
  byId("production").hidden = !counters.size;
  const why = today ? "No device with a production key has been read yet." : "This server keeps no history. Add [history] to its plant file.";
  setText(byId("no-production"), devices.length && !counters.size ? why : "");
  if (counters.size && (latest.counter !== fields.counter.value || performance.now() > latest.due)) load();
}

function period() {
  const { by, from, to } = fields;
  if (!asked("from")) from.value = new Date(Date.parse(today) - DAYS_BACK[by.value] * 86400000).toISOString().slice(0, 10);
  if (!asked("to")) to.value = today;
  return { by: by.value, from: from.value, to: to.value };
}

async function load() {
  const counter = fields.counter.value;
  const request = (latest = { counter, due: performance.now() + PATIENCE });
  const { body, error = "" } = await report({ ...period(), name: counters.get(counter).name });
  // As numbers, the figures would lose their decimals.
  const text = (await body?.text())?.replace(/("(?:pieces|amount)(?:_at_most)?":)(-?[\d.]+)/g, '$1"$2"');
  if (request !== latest) return;
  request.due = performance.now() + RELOAD;
  rows = JSON.parse(text ?? "[]").filter((row) => row.name === counter);
  setText(byId("production-error"), error);
  setText(byId("nothing-stored"), error || rows.length ? "" : "Nothing is stored for these days.");
  draw();
}

function sum(all) {
  const added = (field) => {
    const figures = all.map((row) => String(row[field] ?? "")).filter(Boolean);
    const decimals = figures.reduce((most, figure) => Math.max(most, figure.split(".")[1]?.length ?? 0), 0);
    return [field, figures.length ? figures.reduce((total, figure) => total + Number(figure), 0).toFixed(decimals) : null];
  };
  return Object.fromEntries(["pieces", "pieces_at_most", "amount", "amount_at_most"].map(added));
}

function draw() {
  const periods = rows.filter((row) => !row.unplaced);
  const total = sum(rows);
  const measure = total.pieces === null ? "amount" : "pieces";
  const unit = counters.get(fields.counter.value)?.traced?.unit;
  byId("results").hidden = !periods.length;
  byId("results").dataset.measure = measure;
  if (!periods.length) return;
  setText(byId("chart-title"), `${periods[0].name}: ${measure} by ${fields.by.value}`);
  setText(byId("amount-title"), unit ? `Amount (${unit})` : "Amount");
  drawChart(byId("chart"), periods, measure);
  listRows(rows.toReversed());
  byId("total").replaceChildren(line(total, "Total", []));
}

const listRows = listIn(byId("rows"), (row) => {
  const when = `${day(row.start)} ${clock(row.start)}–${clock(row.end)}`;
  return line(row, `${when} ${row.unplaced ? "(made in a gap between periods)" : (row.shift ?? "")}`, row.gaps);
});

function line(row, title, gaps) {
  const length = (gap) => duration(Date.parse(gap.end) - Date.parse(gap.start));
  const from = (gap) => `${day(gap.start) === day(row.start) ? "" : `${day(gap.start)} `}${clock(gap.start)}`;
  const told = gaps.slice(0, 3).map((gap) => `${length(gap)} from ${from(gap)}: ${gap.reason}`);
  if (gaps.length > told.length) told.push(`and ${gaps.length - told.length} more`);
  const figures = ["pieces", "amount"].map((measure) => element("td", measure, range(row, measure)));
  return element("tr", inDoubt(row) ? "doubt" : "", element("th", "", title), ...figures, element("td", "gaps", told.join("\n")));
}

async function download(format) {
  const query = period();
  const comma = format === "csv" && (0.5).toLocaleString().includes(",");
  const { body, error = "" } = await report({ ...query, format, ...(comma && { decimal_comma: true }) });
  setText(byId("production-error"), error);
  if (!body) return;
  // A plain link could not carry the token.
  const link = Object.assign(element("a"), { href: URL.createObjectURL(body), download: `production-${query.from}-by-${query.by}.${format}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), RELOAD);
}

fields.by.value = Object.hasOwn(DAYS_BACK, asked("by")) ? asked("by") : "shift";
fields.from.value = asked("from");
fields.to.value = asked("to");
byId("choice").addEventListener("change", ({ target }) => {
  remember(target.name, target.value);
  load();
});
for (const format of ["xlsx", "csv"]) byId(`download-${format}`).addEventListener("click", () => download(format));
addEventListener("resize", draw);
