// What is shown stands in the address, so that a bookmark or a wall's browser can ask for it.

export const asked = (name) => new URLSearchParams(location.search).get(name) ?? "";

export function remember(name, value) {
  const address = new URL(location.href);
  if (value) address.searchParams.set(name, value);
  else address.searchParams.delete(name);
  history.replaceState(null, "", address);
}

/** Returns the address of another view, which keeps this one's language and filter. */
export function addressOf(view) {
  const parts = Object.entries({ filter: asked("filter"), lang: asked("lang"), ...view }).filter(([, value]) => value);
  return parts.length ? `?${new URLSearchParams(parts)}` : "./";
}
