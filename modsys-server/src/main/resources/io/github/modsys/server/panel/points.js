// How each kind of point is drawn. A view is {element, show(value)}; a value is undefined until read.

import { element, setText, words } from "./dom.js";

function figure(point) {
  const digits = element("span", "digits");
  const whole = element("span", "figure", digits);
  if (point.unit) whole.append(element("span", "unit", point.unit));
  return {
    element: whole,
    show(value) {
      const text = typeof value === "boolean" ? (value ? "on" : "off") : (value ?? "–");
      if (text.length !== digits.textContent.length) {
        whole.style.setProperty("--characters", text.length + point.unit.length);
      }
      whole.classList.toggle("known", value !== undefined);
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
      whole.setAttribute("aria-label", `${spoken}: ${on === undefined ? "unknown" : on ? "on" : "off"}`);
    },
  };
}

function labelled(point, tag, className) {
  const label = element("span", "label", words(point.name));
  if (!point.readable) {
    return { element: element(tag, className, label, element("span", "figure untold", "cannot be read")), show() {} };
  }
  const inner = figure(point);
  return { element: element(tag, className, label, inner.element), show: inner.show };
}

function list(point) {
  const cells = element("div", point.type === "flag" ? "cells flags" : "cells");
  const views = Array.from({ length: point.length }, (unused, i) => {
    const index = String(i + 1);
    if (point.type === "flag") {
      const view = lamp(point, index, `${words(point.name)} ${index}`);
      cells.append(view.element);
      return view;
    }
    const view = figure(point);
    cells.append(element("div", "cell", element("span", "index", index), view.element));
    return view;
  });
  return {
    element: element("div", "list", element("span", "label", words(point.name)), cells),
    show: (values) => views.forEach((view, i) => view.show(values?.[i])),
  };
}

/** Returns the point's view, with the `place` on the card where it belongs. */
export function viewOf(point, editable) {
  if (point.length) return { ...list(point), place: point.type === "flag" ? "lampLists" : "displays" };
  if (editable) return { ...labelled(point, "button", "value"), place: "values" };
  if (point.type === "flag" && point.readable) {
    const name = words(point.name);
    return { ...lamp(point, name, name), place: point.role === "output" ? "outputs" : "inputs" };
  }
  return point.role === "main"
    ? { ...labelled(point, "div", "display"), place: "displays" }
    : { ...labelled(point, "div", "value"), place: "values" };
}
