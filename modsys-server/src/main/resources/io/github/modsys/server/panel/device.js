// What the page knows of one device, and how far that can be trusted.

import { sentenceFor, translatedOr } from "./advice.js";
import { duration, englishPhrase, moment, t } from "./language.js";

/** The words for each state. The filter takes these and the keys. */
const STATES = {
  online: t`Online`,
  offline: t`Offline`,
  stale: t`Stale`,
  waiting: t`Waiting`,
  lost: t`No server`,
  warning: t`Warning`,
  "poor line": t`Poor line`,
  stopped: t`Stopped`,
  trouble: t`Trouble`,
};

/** Returns the state that a filter names in full, in English or in the page's language. */
export function stateNamed(filter) {
  const text = filter.trim().toLowerCase();
  return Object.keys(STATES).find((state) => state === text || STATES[state].toLowerCase() === text);
}

export class Device {
  state = { status: "waiting", error: "" };
  status = "waiting";
  /** Whether the state came over the connection that is open now. */
  live = false;
  age = NaN;

  /** The description has the name, model, port, points and actions, and whether they may be written. */
  constructor(description) {
    this.description = description;
    this.name = description.name;
  }

  /** Sets the status and the age, at this time by the server's clock. */
  judge(now) {
    this.age = now - this.state.at;
    const overdue = this.state.status === "online" && this.age > this.description.staleAfter;
    this.status = this.live ? (overdue ? "stale" : this.state.status) : "lost";
  }

  get online() {
    return this.status === "online";
  }

  /** Returns what is wrong with a device that answers: messages for `explain`, each perhaps with the action that is its `cure`. */
  get warnings() {
    if (!this.online) return [];
    const { warnings = [], retries } = this.state;
    const all = warnings.map(({ message, cure }) => {
      const { sentence, advice } = translatedOr(message, t`A value may be wrong or missing.`);
      return { title: STATES.warning, sentence: this.inWords(sentence), advice, cure };
    });
    const sentence = t`${retries} % of recent requests were retries. Check the wiring and its terminators.`;
    return retries ? [...all, { title: STATES["poor line"], sentence }] : all;
  }

  /** Returns a message for `explain` that says why the device is not read, if the server knows. */
  get failure() {
    const advice = this.inWords(this.state.error);
    if (this.status === "stale") return { sentence: t`The line is too slow or stuck, so the value is old.`, advice };
    return this.status === "offline" ? { sentence: sentenceFor(this.state.cause), advice } : undefined;
  }

  /** Returns the running shift's row of each of its counters. */
  get shiftRows() {
    return this.state.production ?? [];
  }

  /** Returns the rows of its machines that are known to stand still. */
  get stoppedRows() {
    return this.online ? this.shiftRows.filter((row) => row.activity === "stopped") : [];
  }

  /** Returns "Stopped since 10:42", or "2 of 6 stopped" if it counts several machines, or an empty text. */
  get stop() {
    const [stopped, all] = [this.stoppedRows, this.shiftRows];
    if (!stopped.length) return "";
    return all.length > 1 ? t`${stopped.length} of ${all.length} stopped` : stoppedSince(stopped[0]);
  }

  /** Returns "good", "doubtful" or "bad". */
  get health() {
    return this.online ? (this.warnings.length ? "doubtful" : "good") : "bad";
  }

  /** Returns a word or two, such as "Online" or "Poor line". */
  get verdict() {
    return this.warnings[0]?.title ?? STATES[this.stoppedRows.length ? "stopped" : this.status];
  }

  get lastValue() {
    return this.state.values ? t`last value ${duration(this.age)} ago` : t`no value yet`;
  }

  /** Returns the point whose trend is drawn, if there is one. */
  get traced() {
    return this.description.points.find((point) => point.name === this.description.trendOf);
  }

  /** A state must be typed whole, and a port from its start or a slash, or "line" would match them all. */
  matches(filter) {
    const text = filter.trim().toLowerCase();
    const { device, port } = this.description;
    return this.isIn(stateNamed(text)) || `${this.name}\n${device}`.toLowerCase().includes(text) || `/${port}`.toLowerCase().includes(`/${text}`);
  }

  isIn(state) {
    switch (state) {
      case "trouble":
        return this.health !== "good";
      case "offline":
        return !this.online;
      case "warning":
        return this.health === "doubtful";
      case "poor line":
        return this.online && !!this.state.retries;
      case "stopped":
        return this.stoppedRows.length > 0;
      default:
        return state === this.status;
    }
  }

  /** Spells the names in an English message as words. Paths and `quoted commands` stay as they are. */
  inWords(message) {
    const names = [...this.description.points.map((point) => point.name), ...this.description.actions];
    return message.replace(/(`[^`]*`|[\w/\\]+)(=?)/g, (all, token, equals) => {
      const name = token.replaceAll("`", "");
      return names.includes(name) ? englishPhrase(name) + (equals && " = ") : all;
    });
  }
}

/** The date is left out if the stop began on the date on which the running shift did. */
export const stoppedSince = (row) => t`Stopped since ${moment(row.activity_since, row.start)}`;
