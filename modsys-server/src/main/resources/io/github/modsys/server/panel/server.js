// The page's talk with its server: the token, the stream of news, commands and reports.

import { t } from "./language.js";
import { recall, store } from "./storage.js";

const SILENCE = 4000;
const RETRY = 1000;
const CLOCK_JUMP = 1000;

let token = recall("token") ?? "";
let offset = Infinity;

/** Returns the server's clock now. News that was held up on its way is as old as it really is. */
export const serverNow = () => Date.now() - offset;

export function useToken(given) {
  token = given;
  store("token", given);
}

/** Takes any token out of the address. */
export function takeTokenFromAddress() {
  const given = /^#token=(.+)/.exec(location.hash)?.[1];
  if (!given) return;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    useToken(decodeURIComponent(given));
  } catch {
    useToken(given); // It has a % of its own.
  }
}

const authorization = () => (/^[!-~]+$/.test(token) ? { Authorization: `Bearer ${token}` } : {});

/** Resolves to {outcome, detail} or {outcome, error}, and never rejects. `invalid` tells that a value was wrong. */
export async function command(name, path, values) {
  try {
    const response = await fetch(`api/devices/${encodeURIComponent(name)}${path}`, {
      method: "POST",
      // The browser repeats a request that is cut, and the key keeps that from acting twice.
      headers: { ...authorization(), "Content-Type": "application/json", "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") },
      body: JSON.stringify(values),
      signal: AbortSignal.timeout(60000),
    });
    const turnedAway = response.status < 500 || response.status === 503;
    return { outcome: turnedAway ? "refused" : "unknown", invalid: response.status === 400, ...(await response.json()) };
  } catch {
    return { outcome: "unknown", error: "No answer came from the server." };
  }
}

/** Resolves to the {body} of a production report or to an {error}, and never rejects. */
export async function report(query) {
  try {
    const response = await fetch(`api/production?${new URLSearchParams(query)}`, { headers: authorization() });
    return response.ok ? { body: await response.blob() } : await response.json();
  } catch {
    return { error: t`No answer came from the server.` };
  }
}

/** Passes each line of news to the listener, through any outage. A token that is refused is tried again too. */
export async function follow(listener) {
  for (;;) {
    // A browser has six connections for one server, so a tab that nobody sees gives its own back.
    if (document.hidden) {
      await new Promise((shown) => document.addEventListener("visibilitychange", shown, { once: true }));
    }
    const tried = token;
    const refusal = await listen(listener);
    if (refusal?.status !== 401) listener.lost(refusal?.error);
    else if (tried === token) listener.locked(token !== "");
    if (!document.hidden) await new Promise((later) => setTimeout(later, RETRY));
  }
}

async function listen(listener) {
  const stream = new AbortController();
  let heard = Date.now();
  // When the computer has slept or its clock has been set, only a new stream can tell the ages.
  const skew = () => Date.now() - performance.now();
  const skewAtFirst = skew();
  const watchdog = setInterval(() => {
    const jumped = Math.abs(skew() - skewAtFirst) > CLOCK_JUMP;
    if (document.hidden || jumped || Date.now() - heard > SILENCE) stream.abort();
  }, 250);
  try {
    const response = await fetch("panel/stream", { headers: authorization(), signal: stream.signal });
    if (!response.ok) return { status: response.status, ...(await response.json()) };
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      const lines = (rest + piece.value).split("\n");
      rest = lines.pop();
      for (const line of lines) take(JSON.parse(line), listener);
      heard = Date.now();
    }
  } catch {
    // However the stream ended, the page says that it has lost the server, and tries again.
  } finally {
    clearInterval(watchdog);
    stream.abort();
  }
  return undefined;
}

function take(news, listener) {
  if (news.kind === "hello") offset = Date.now() - news.now;
  if (news.kind === "clock") {
    // The quickest delivery tells the clocks' difference best. The small allowance follows drift.
    offset = Math.min(offset + 0.1, Date.now() - news.now);
  }
  listener[news.kind](news);
}
