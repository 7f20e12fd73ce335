// All devices, as cards or as a wall's tiles, with the filter and the list of those in trouble.

import { addressOf, asked, remember } from "./address.js";
import { Card } from "./card.js";
import { Device, stateNamed } from "./device.js";
import { refreshDialog, withdraw } from "./dialog.js";
import { button, byId, element, listIn, setText } from "./dom.js";
import { t } from "./language.js";
import { serverNow } from "./server.js";
import { Tile } from "./tile.js";

const MANY = 8;
const MOST_NAMED = 40;
const Drawing = asked("view") === "wall" ? Tile : Card;
const board = byId("board");
const filter = byId("filter");

/** Pairs of a `device` and its `drawing`, a card or a tile, in the plant's order. They outlast a reconnection, and so do the focus and the scroll position. */
const places = [];
const byName = new Map();

const inView = new Set();
const viewport = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (isIntersecting) inView.add(target);
    else inView.delete(target);
  }
  refresh();
});

const nameTroubled = listIn(byId("troubled"), ([name, verdict, health]) => {
  const jump = button(`${name}: ${verdict}`, () => {
    const card = byName.get(name).drawing.element;
    card.tabIndex = -1;
    card.focus({ preventScroll: true });
    card.scrollIntoView();
  });
  return element("li", health, jump);
});

export const devices = () => places.map((place) => place.device);

/** Makes room for so many devices, and drops any beyond them. */
export function expect(count) {
  places.splice(count).forEach(drop);
  board.classList.toggle("many", count > MANY);
  filter.hidden = count <= MANY && filter.value === "";
}

export function describe(index, description, trend) {
  const old = places[index];
  if (JSON.stringify(description) !== JSON.stringify(old?.device.description)) {
    const device = new Device(description);
    const drawing = new Drawing(device);
    drawing.element.setAttribute("aria-label", device.name);
    board.insertBefore(drawing.element, old?.drawing.element ?? null);
    if (old) drop(old);
    viewport.observe(drawing.element);
    places[index] = { device, drawing };
  }
  byName.set(description.name, places[index]);
  places[index].drawing.startTrend?.(trend);
}

export function update(state) {
  const place = byName.get(state.name);
  Object.assign(place.device, { state, live: true });
  place.drawing.showValues();
  showStatus(place, serverNow());
}

export function lose() {
  places.forEach((place) => (place.device.live = false));
  refresh();
}

/** Shows what changes with time alone. */
export function refresh() {
  const now = serverNow();
  for (const place of places) {
    showStatus(place, now);
    if (inView.has(place.drawing.element)) place.drawing.drawTrend?.(now);
  }
  const shown = devices().filter((device) => device.matches(filter.value));
  const nothing = stateNamed(filter.value) === "trouble" ? t`All is well.` : t`No device matches “${filter.value.trim()}”.`;
  setText(byId("no-match"), places.length && !shown.length ? nothing : "");
  board.style.setProperty("--across", Math.ceil(Math.sqrt(shown.length)));
  // Cards keep their places, since one that moved could take a tap that was meant for another.
  const troubled = places.length > 1 ? shown.filter((device) => device.live && device.health !== "good") : [];
  nameTroubled(troubled.slice(0, MOST_NAMED).map((device) => [device.name, device.verdict, device.health]));
  setText(byId("trouble-count"), troubled.length > MOST_NAMED ? t`${troubled.length} in trouble, among them` : t`${troubled.length} in trouble`);
  byId("trouble").hidden = !troubled.length;
  refreshDialog();
}

function showStatus({ device, drawing }, now) {
  device.judge(now);
  drawing.showStatus();
  if (drawing.element.dataset.health !== device.health) drawing.element.dataset.health = device.health;
  drawing.element.classList.toggle("stopped", device.isIn("stopped"));
  drawing.element.toggleAttribute("hidden", !device.matches(filter.value));
}

function drop({ device, drawing }) {
  withdraw(device);
  viewport.unobserve(drawing.element);
  inView.delete(drawing.element);
  drawing.element.remove();
}

function linkViews() {
  for (const view of ["cards", "wall", "production"]) byId(`to-${view}`).href = addressOf({ view: view === "cards" ? "" : view });
}

filter.value = asked("filter");
linkViews();
filter.addEventListener("input", () => {
  remember("filter", filter.value.trim());
  linkViews();
  refresh();
});
