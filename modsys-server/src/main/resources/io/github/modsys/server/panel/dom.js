// Text only ever enters the page as text nodes, so nothing that a user names can become markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Sets a text whose size the style sheet takes from its length. */
export function fitText(node, text) {
  if (text.length !== node.textContent.length) node.style.setProperty("--characters", text.length);
  setText(node, text);
}

export function button(text, act) {
  const made = element("button", "", text);
  made.addEventListener("click", act);
  return made;
}

/** Returns a function that fills `parent` from a list, and leaves it and its focus alone while the list is the same. */
export function listIn(parent, draw) {
  let shown;
  return (items) => {
    const key = JSON.stringify(items);
    if (key !== shown) parent.replaceChildren(...items.map(draw));
    shown = key;
  };
}
