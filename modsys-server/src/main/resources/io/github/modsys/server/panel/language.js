// The page's language. The code is written in English, and a language's file translates each whole text.

import { asked } from "./address.js";

const wanted = asked("lang") ? [asked("lang"), "en"] : navigator.languages;
const { locale, texts } = await fetch(`panel/texts?${new URLSearchParams({ lang: wanted.join() })}`)
  .then((response) => (response.ok ? response.json() : Promise.reject()))
  .catch(() => ({ locale: "en", texts: {} }));
const translations = new Map(Object.entries(texts));

export { locale };
export const language = locale.split("-")[0];
export const hasDecimalComma = (tag) => (0.5).toLocaleString(tag).includes(",");
export const decimalComma = hasDecimalComma(locale);

/** Tells whether an English text can be shown in the page's language. */
export const canTranslate = (english) => language === "en" || translations.has(english);
export const translate = (english) => translations.get(english) ?? english;

/** Translates a template. In a language's file, its values are written {0}, {1} and so on. */
export function t(parts, ...values) {
  const english = parts.reduce((text, part, i) => `${text}{${i - 1}}${part}`);
  return translate(english).replace(/{(\d)}/g, (all, i) => values[i]);
}

/** Shows a decimal with all its digits. It has no thousands separator, which could be read as a decimal mark. */
export const number = (decimal) => (decimalComma ? String(decimal).replace(".", ",") : String(decimal));

// The server writes times in the plant's zone, which need not be the browser's.
export const clock = (time) => time.slice(11, 16);
const inPattern = (pattern, time) => pattern.replace("yyyy", time.slice(0, 4)).replace("MM", time.slice(5, 7)).replace("dd", time.slice(8, 10));
export const date = (time) => inPattern(t`yyyy-MM-dd`, time);
export const shortDate = (time) => inPattern(t`MM-dd`, time);

/** Shows a time of day, with its date unless that is the date of `reference`. */
export const moment = (time, reference) => (time.slice(0, 10) === reference.slice(0, 10) ? clock(time) : `${date(time)} ${clock(time)}`);
export const timeNow = () => new Date().toLocaleTimeString(locale, { hourCycle: "h23" });

/** Shows an age in one rough unit. */
export function duration(millis) {
  const seconds = Math.max(0, Math.floor(millis / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : t`${Math.floor(seconds / 86400)} days`;
}

/** Turns a point's name into English words: "preset1" is "preset 1", and "inputA" is "input A". */
export const englishPhrase = (name) => name.replace(/[A-Z]|[0-9]+/g, " $&").replace(/[A-Z][a-z]/g, (start) => start.toLowerCase());

/** Returns the label of a point or an action, which begins with a capital. */
export const words = (name) => translate(englishPhrase(name).replace(/./, (first) => first.toUpperCase()));
export const phrase = (name) => words(name).replace(/./, (first) => first.toLowerCase());

/** Returns a point's label. One element of a list has its name in the plant file, or else its index. */
export const labelOf = (point) => point.label || point.name.replace(/^[^[]+/, words).replace(/\[(\d+)]/, " $1");

document.documentElement.lang = locale;
for (const node of document.querySelectorAll("title, body *")) {
  if (!node.firstElementChild && translations.has(node.textContent)) node.textContent = translate(node.textContent);
  for (const name of ["aria-label", "placeholder"]) {
    if (node.hasAttribute(name)) node.setAttribute(name, translate(node.getAttribute(name)));
  }
}
