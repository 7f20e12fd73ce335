// A button that appears under a finger must not take the tap, or the key, that brought it up.

const CALM = 800;
const timers = new WeakMap();

/**
 * Returns a function to call when `area` has appeared. The area then has the class "unsettled",
 * which keeps taps off its buttons, until nobody has tapped it or pressed Enter for a moment.
 */
export function settling(area, changed = () => {}) {
  let timer;
  const mark = (unsettled) => {
    area.classList.toggle("unsettled", unsettled);
    changed(!unsettled);
  };
  const begin = () => {
    clearTimeout(timer);
    timer = setTimeout(() => mark(false), CALM);
    mark(true);
  };
  const prolong = () => area.classList.contains("unsettled") && begin();
  area.addEventListener("pointerdown", prolong);
  area.addEventListener("keydown", (event) => event.key === "Enter" && prolong());
  return begin;
}

/** Keeps the second half of a double tap off something harmless. Further taps do not prolong this. */
export function ignoreTaps(area, millis) {
  area.classList.add("ignores-taps");
  clearTimeout(timers.get(area));
  timers.set(area, setTimeout(() => area.classList.remove("ignores-taps"), millis));
}

addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
