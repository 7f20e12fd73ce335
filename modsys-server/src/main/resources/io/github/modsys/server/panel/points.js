// How each kind of point is drawn. A view has an `element` and `show(value)`; a value may be undefined.

import { element, setText } from "./dom.js";
import { labelOf, number, phrase, t, words } from "./language.js";

const LONGEST_UNIT_IN_LINE = 4;
const onOrOff = (on) => (on ? t`on` : t`off`);

export function figure(point) {
  const digits = element("span", "digits");
  const whole = element("span", "figure", digits);
  const longUnit = point.unit.length > LONGEST_UNIT_IN_LINE;
  if (point.unit) whole.append(element("span", longUnit ? "unit long" : "unit", point.unit));
  return {
    element: whole,
    show(value) {
      const text = typeof value === "boolean" ? onOrOff(value) : number(value ?? "–");
      if (text.length !== digits.textContent.length) {
        // A long unit goes on a line of its own, so that the digits stay large.
        whole.style.setProperty("--characters", text.length + (longUnit ? 0 : point.unit.length));
      }
      setText(digits, text);
    },
  };
}

function lamp(point, label, spoken) {
  const whole = element("span", `lamp ${point.role}`, label);
  whole.setAttribute("role", "img");
  let shown = null;
  return {
    element: whole,
    show(on) {
      if (on === shown) return;
      shown = on;
      whole.classList.toggle("on", on === true);
      whole.classList.toggle("absent", on === undefined);
      whole.setAttribute("aria-label", `${spoken}: ${on === undefined ? t`unknown` : onOrOff(on)}`);
    },
  };
}

function labelled(point, tag, className) {
  const label = element("span", "label", labelOf(point));
  if (!point.readable) {
    return { element: element(tag, className, label, element("span", "figure untold", t`cannot be read`)), show() {} };
  }
  const inner = figure(point);
  return { element: element(tag, className, label, inner.element), show: inner.show };
}

/** Lists of one length share a table, with a cell for each index. Returns a view for each list. */
function table(points) {
  const names = points.find((point) => point.names)?.names ?? [];
  const cells = Array.from({ length: points[0].length }, (unused, i) => element("div", "cell", element("span", "index", String(i))));
  const views = points.map((point) => {
    const parts = cells.map((cell, i) => {
      const part = point.type === "flag" ? lamp(point, "", `${words(point.name)} ${i}`) : figure(point);
      part.element.dataset.point = `${point.name}[${i}]`;
      part.element.title = `${words(point.name)} ${i}`;
      (point.type === "flag" ? cell.firstChild : cell).append(part.element);
      return part;
    });
    return [point.name, { show: (values) => parts.forEach((part, i) => part.show(values?.[i])) }];
  });
  names.forEach((name, i) => name && cells[i].append(element("span", "label", name)));
  const label = element("span", "label", points.map((point) => words(point.name)).join(" · "));
  return { element: element("div", "table", label, element("div", "cells", ...cells)), views };
}

/** Returns a single point's view, and the place on the card where it belongs. */
function single(point, editable) {
  if (point.role === "main" && point.type === "number") return [labelled(point, "div", "display"), "displays"];
  if (point.type === "flag" && point.readable && !editable) {
    const name = words(point.name);
    return [lamp(point, name, name), point.role === "output" ? "outputs" : "inputs"];
  }
  return [labelled(point, editable ? "button" : "div", "value"), "values"];
}

/**
 * Draws a device's points. Returns the `elements` in order, the `views` by name, and the `editors`:
 * pairs of a point and its button. A button that is in none of the elements goes with the actions.
 */
export function layOut(points, writable) {
  const places = { displays: [], values: [], outputs: [], inputs: [] };
  const views = new Map();
  const editors = [];
  for (const point of points.filter((each) => !each.length)) {
    const editable = writable && point.writable;
    let button;
    if (point.readable || point.role === "preset") {
      const [view, place] = single(point, editable);
      view.element.dataset.point = point.name;
      places[place].push(view.element);
      views.set(point.name, view);
      if (place === "values") button = view.element;
    }
    if (editable) {
      button ??= element("button", "", point.readable ? t`Set ${phrase(point.name)}…` : `${words(point.name)}…`);
      button.dataset.edit = point.name;
      editors.push([point, button]);
    }
  }
  for (const length of new Set(points.map((point) => point.length).filter(Boolean))) {
    const drawn = table(points.filter((point) => point.length === length));
    places.displays.push(drawn.element);
    drawn.views.forEach(([name, view]) => views.set(name, view));
  }
  const row = (className, members) => (members.length ? [element("div", className, ...members)] : []);
  const elements = [...places.displays, ...row("values", places.values), ...row("lamps", places.outputs), ...row("lamps", places.inputs)];
  return { elements, views, editors };
}
