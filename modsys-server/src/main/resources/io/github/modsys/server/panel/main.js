// Keeps the cards in step with the server's news.

import { Card } from "./card.js";
import { byId, setText } from "./dom.js";
import { follow, recallToken, serverNow, useToken } from "./server.js";

const MANY = 8;
const cards = new Map();
/** The latest bad answer for each device, which must outlive a lost connection. */
const troubles = new Map();
let writable = false;
let connected = false;

const inView = new Set();
const viewport = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const card = cards.get(target.getAttribute("aria-label"));
    if (card?.element !== target) continue;
    if (isIntersecting) {
      inView.add(card);
      card.drawTrend(serverNow());
    } else {
      inView.delete(card);
    }
  }
});

function report(name, answer) {
  troubles.set(name, answer.error ? answer : undefined);
  cards.get(name)?.tell(answer);
}

function clear() {
  viewport.disconnect();
  inView.clear();
  cards.clear();
  byId("cards").replaceChildren();
  byId("lost").hidden = true;
}

const listener = {
  hello(news) {
    clear();
    writable = news.writable;
    connected = true;
    byId("read-only").hidden = writable;
  },

  device(news) {
    const card = new Card(news, writable, (answer) => report(news.name, answer));
    if (troubles.get(news.name)) card.tell(troubles.get(news.name));
    cards.set(news.name, card);
    byId("cards").append(card.element);
    viewport.observe(card.element);
    byId("cards").classList.toggle("many", cards.size > MANY);
    byId("filter").hidden = cards.size <= MANY;
  },

  state(news) {
    const card = cards.get(news.name);
    card.update(news);
    card.mark(serverNow(), connected);
  },

  lost(reason) {
    connected = false;
    setText(byId("lost"), `No connection to the server${reason ? `: ${reason}` : ""}. Nothing here is live. Trying again…`);
    byId("lost").hidden = false;
    refresh();
  },

  locked(tokenWasWrong) {
    clear();
    connected = false;
    byId("login").hidden = false;
    byId("login-error").textContent = tokenWasWrong ? "That is not this server's token." : "";
    byId("token").focus();
  },
};

function refresh() {
  const now = serverNow();
  const wanted = byId("filter").hidden ? "" : byId("filter").value.trim();
  let online = 0;
  for (const card of cards.values()) {
    card.mark(now, connected);
    const unwanted = wanted !== "" && !card.matches(wanted);
    if (card.element.hidden !== unwanted) card.element.hidden = unwanted;
    if (card.status === "online") online++;
  }
  inView.forEach((card) => card.drawTrend(now));
  setText(byId("summary"), connected ? `${online} of ${cards.size} online` : "Not connected");
  byId("summary").classList.toggle("trouble", online < cards.size);
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(byId("token").value.trim());
  byId("token").value = "";
  byId("login").hidden = true;
  follow(listener);
});
byId("filter").addEventListener("input", refresh);

recallToken();
follow(listener);
setInterval(refresh, 500);
