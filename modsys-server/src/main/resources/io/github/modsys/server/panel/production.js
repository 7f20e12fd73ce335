// The production page: what is chosen, and the reports that it needs. The server makes every figure.

import { asked, remember } from "./address.js";
import { messageIn, translatedOr } from "./advice.js";
import { day } from "./day.js";
import { byId, element, listIn, setText } from "./dom.js";
import { decimalComma, hasDecimalComma, locale, t } from "./language.js";
import { machine } from "./machine.js";
import { report } from "./server.js";

const DAYS_BACK = { hour: 1, shift: 6, day: 30 };
const RELOAD = 10000;
const PATIENCE = 60000;
const form = byId("choice");
const fields = form.elements;
const showError = messageIn(byId("production-error"));
const listCounters = listIn(fields.counter, ([name, chosen]) => new Option(name || t`All machines`, name, false, chosen));

/** The device of each counter that has been read, by the name that its rows have. */
let devices = new Map();
let today;
/** The `counter`, or none for all, the days `from` and `to`, and the periods that they are listed `by`. */
let choice = {};
/** The latest request: what it was for, and when the next is `due`. */
let latest = {};

/** Keeps the page up to date. `date` is today's in the plant, if the server keeps a history. */
export function refreshProduction(all, date) {
  today = date;
  devices = new Map(all.flatMap((device) => device.shiftRows.map((row) => [row.name, device])));
  byId("production").hidden = !today || !all.length;
  setText(byId("no-production"), all.length && !today ? t`This server keeps no history. Add [history] to its plant file.` : "");
  if (!byId("production").hidden) follow();
}

const shifted = (date, days) => new Date(Date.parse(date) + days * 86400000).toISOString().slice(0, 10);
const askedDate = (name) => (Number.isNaN(Date.parse(asked(name))) ? "" : asked(name));

function chosenInAddress() {
  // An address with days or periods and no counter stands for the first counter.
  const counter = asked("counter") || (["from", "to", "by"].some(asked) && devices.keys().next().value) || "";
  const by = Object.hasOwn(DAYS_BACK, asked("by")) ? asked("by") : "shift";
  const to = askedDate(counter ? "to" : "day") || today;
  return { counter, by, to, day: to, from: counter ? askedDate("from") || shifted(to, -DAYS_BACK[by]) : to };
}

/** Brings the form and the figures into line with the address and with today's date. */
function follow() {
  const before = choice;
  choice = chosenInAddress();
  listCounters([...new Set(["", ...devices.keys(), choice.counter])].map((name) => [name, name === choice.counter]));
  // A field is written only when its choice changes, since someone may be typing in it.
  for (const name of ["by", "day", "from", "to"]) {
    if (choice[name] !== before[name] && choice[name] !== fields[name].value) fields[name].value = choice[name];
  }
  byId("production").dataset.shows = choice.counter ? "machine" : "day";
  document.body.classList.toggle("one-machine", !!choice.counter);
  day.filter(devices);
  if (latest.key !== JSON.stringify(choice) || performance.now() > latest.due) load();
}

async function load() {
  const { counter, by, from, to } = choice;
  const key = JSON.stringify(choice);
  if (key !== latest.key) byId("loading").hidden = false;
  const request = (latest = { key, due: performance.now() + PATIENCE });
  const page = counter ? machine : day;
  const common = { from, to, language: locale, ...(counter && { name: counter }) };
  const answers = from > to ? [] : await Promise.all(page.reports(by).map((query) => rowsOf({ ...common, ...query })));
  if (request !== latest) return;
  request.due = performance.now() + RELOAD;
  const failure = from > to ? { sentence: t`The first day is after the last.` } : answers.find((answer) => answer.failure)?.failure;
  showError(failure);
  byId("figures").hidden = !!failure;
  byId("loading").hidden = true;
  byId("day").hidden = page !== day;
  byId("machine").hidden = page !== machine;
  if (!failure) page.show(answers.map((answer) => answer.rows), choice, devices);
}

const failureOf = (error) => translatedOr(error, t`The report could not be made.`);

async function rowsOf(query) {
  const { body, error } = await report(query);
  if (error) return { failure: failureOf(error) };
  // As numbers, the figures would lose their decimals.
  return { rows: JSON.parse((await body.text()).replace(/("(?:preset|pieces|amount)(?:_at_most)?":)(-?[\d.]+)/g, '$1"$2"')) };
}

async function download(format) {
  const { by, from, to } = choice;
  // A browser in a language that the page lacks still tells how its owner's spreadsheet reads numbers.
  const comma = decimalComma || (!asked("lang") && hasDecimalComma(navigator.language));
  const { body, error } = await report({ by, from, to, format, language: locale, ...(format === "csv" && { decimal_comma: comma }) });
  showError(error && failureOf(error));
  if (error) return;
  // Excel needs a byte order mark to read accents. Reading the text drops one that is there already.
  const file = format === "csv" ? new Blob(["\uFEFF", await body.text()], { type: body.type }) : body;
  const name = `production-${from === to ? from : `${from}-to-${to}`}-by-${by}.${format}`;
  // A plain link could not carry the token.
  const link = Object.assign(element("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), RELOAD);
}

function choose(changes) {
  Object.entries(changes).forEach(([name, value]) => remember(name, value));
  follow();
}

form.addEventListener("change", ({ target: { name, value, validity } }) => {
  if (name === "counter") choose({ counter: value, ...(!value && { by: "", from: "", to: "" }) });
  // A date that is half typed is empty, or in the year 2.
  else if (value && validity.valid) choose({ [name]: value });
});
form.addEventListener("focusout", ({ target }) => {
  if (target.type === "date" && target.value !== choice[target.name]) target.value = choice[target.name];
});
form.addEventListener("submit", (event) => event.preventDefault());
byId("today").addEventListener("click", () => choose({ day: "" }));
byId("day-before").addEventListener("click", () => choose({ day: shifted(choice.day, -1) }));
for (const format of ["xlsx", "csv"]) byId(`download-${format}`).addEventListener("click", () => download(format));
