// Text only ever enters the page as text nodes, so nothing that a user names can become markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Turns a point's name into words: "preset1" is "Preset 1", and "inputA" is "Input A". */
export function words(name) {
  const spaced = name.replace(/[A-Z]|[0-9]+/g, " $&").replace(/[A-Z][a-z]/g, (start) => start.toLowerCase());
  return spaced[0].toUpperCase() + spaced.slice(1);
}

export function duration(millis) {
  const seconds = Math.max(0, Math.floor(millis / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} days`;
}
