// Passes the server's news to the page, and keeps the bar at its top.

import { asked } from "./address.js";
import { messageIn } from "./advice.js";
import * as board from "./board.js";
import { byId, setText } from "./dom.js";
import { t } from "./language.js";
import { refreshProduction } from "./production.js";
import { follow, takeTokenFromAddress, useToken } from "./server.js";

const FILE_TROUBLES = {
  replaced: t`The history's file was replaced, so production is stored in a copy.`,
  held_by_reader: t`Another program holds the history, so production is stored late.`,
};
const view = ["wall", "production"].includes(asked("view")) ? asked("view") : "cards";
let writable = false;
let connected = false;
let described = 0;
/** The plant's day, if it keeps a history. */
let today;
const showLost = messageIn(byId("lost"));
const showClockWarning = messageIn(byId("clock-warning"));
const showHistoryError = messageIn(byId("history-error"));

const listener = {
  hello(news) {
    writable = news.writable;
    connected = true;
    described = 0;
    board.expect(news.devices);
    byId("read-only").hidden = writable;
    byId("login").hidden = true;
    showLost();
  },

  clock(news) {
    today = news.today;
    byId("to-production").hidden = !today;
  },

  device({ trend, ...description }) {
    board.describe(described++, { ...description, writable: writable && !description.listening }, trend);
  },

  state: board.update,

  lost(reason) {
    connected = false;
    board.lose();
    showLost({ sentence: t`No connection to the server. Nothing here is live. Trying again…`, advice: reason });
  },

  locked(tokenWasWrong) {
    connected = false;
    board.expect(0);
    showLost();
    setText(byId("login-error"), tokenWasWrong ? t`That is not this server's token.` : "");
    if (!byId("login").hidden) return;
    byId("login").hidden = false;
    byId("token").focus();
  },
};

function refresh() {
  board.refresh();
  const devices = board.devices();
  const online = devices.filter((device) => device.online).length;
  const doubtful = devices.filter((device) => device.health === "doubtful").length;
  const stopped = devices.flatMap((device) => device.stoppedRows).length;
  const parts = [t`${online} of ${devices.length} online`, doubtful && t`${doubtful} with a warning`, stopped && t`${stopped} stopped`];
  setText(byId("summary"), connected ? parts.filter(Boolean).join(", ") : t`Not connected`);
  byId("summary").className = online < devices.length ? "bad" : doubtful ? "doubtful" : "";
  const stateWith = (field) => (connected ? devices.find((device) => device.state[field])?.state : undefined);
  const [file, clock] = [stateWith("history_error"), stateWith("clock_warning")];
  showHistoryError(file && { sentence: FILE_TROUBLES[file.history_error_cause] ?? t`Production is not being stored.`, advice: file.history_error });
  showClockWarning(clock && { sentence: t`The server's clock is behind. Counting goes on, and is stored once the clock is right.`, advice: clock.clock_warning });
  if (view === "production") refreshProduction(devices, today);
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(byId("token").value.trim());
  byId("token").value = "";
  setText(byId("login-error"), "");
});
addEventListener("hashchange", takeTokenFromAddress);

// The header and the notices lie over the cards, so the browser must scroll the focus clear of them.
for (const [cover, side] of [[document.querySelector("header"), "top"], [byId("notices"), "bottom"]]) {
  new ResizeObserver(() => document.documentElement.style.setProperty(`scroll-padding-${side}`, `${cover.offsetHeight + 8}px`)).observe(cover);
}

document.body.dataset.view = view;
byId(`to-${view}`).setAttribute("aria-current", "page");
takeTokenFromAddress();
follow(listener);
setInterval(refresh, 500);
