// What came of each command, at the foot of the window. Bad news stays until it is dismissed.

import { explain, sentenceFor, translatedOr } from "./advice.js";
import { button, byId, element } from "./dom.js";
import { language, t } from "./language.js";
import { settling } from "./settle.js";
import { recall, store } from "./storage.js";

const OUTCOME = {
  pending: t`Sending…`,
  confirmed: t`Done`,
  sent: t`Sent, but the device does not confirm`,
  refused: t`Refused`,
  failed: t`Failed`,
  unknown: t`Outcome unknown`,
};
const CUT_SHORT = { outcome: "unknown", error: "The page was left before the answer came." };
const GOOD_NEWS_LASTS = 8000;

/** What a reload must show again, for each notice. */
const lasting = new Map();
const save = () => store("notices", JSON.stringify([...lasting.values()]));
const settle = settling(byId("notices"));

export class Notice {
  #element = element("div");
  #subject;

  /** `subject` says what was asked of which device, and when. */
  constructor(subject) {
    this.#subject = subject;
    byId("notices").prepend(this.#element);
    this.#draw({ outcome: "pending" }, []);
    this.#keep(CUT_SHORT);
  }

  tell(answer) {
    const warnings = warningsOf(answer);
    this.#draw(answer, warnings);
    if (answer.error || warnings.length) {
      this.#element.append(button(t`Dismiss`, () => this.dismiss()));
      this.#keep(answer);
      settle();
    } else {
      this.#forget();
      setTimeout(() => this.dismiss(), GOOD_NEWS_LASTS);
    }
    // An answer that was long in coming must not hide below newer ones.
    byId("notices").prepend(this.#element);
    byId("notices").scrollTop = 0;
  }

  dismiss() {
    this.#element.remove();
    this.#forget();
    settle(); // Another notice slides into its place.
  }

  #draw(answer, warnings) {
    this.#element.className = `notice ${warnings.length ? "warned" : answer.outcome}`;
    const said = explain({ title: OUTCOME[answer.outcome], ...messageOf(answer) });
    const warned = warnings.map((warning) => explain({ title: t`Warning`, ...warning }));
    this.#element.replaceChildren(element("div", "", element("p", "subject", this.#subject), said, ...warned));
  }

  #keep(answer) {
    lasting.set(this, [this.#subject, answer]);
    save();
  }

  #forget() {
    lasting.delete(this);
    save();
  }
}

function messageOf({ outcome, cause, detail, error }) {
  if (outcome === "unknown") return { sentence: t`It may have taken effect. Look at the device before you try again.`, advice: error };
  if (outcome === "failed") return { sentence: sentenceFor(cause), advice: error };
  if (error) return translatedOr(error, t`The server sent nothing to the device.`);
  // The server's detail is English, and says little more than the notice's subject.
  return { sentence: language === "en" ? detail : "" };
}

/** `unheard` tells that the device was not online when the command was sent. */
function warningsOf({ outcome, unheard, warnings = [] }) {
  const all = warnings.map((warning) => translatedOr(warning, t`Look at the device to see whether it took effect.`));
  const offline = { sentence: t`The device is offline, so this may not have reached it. Look at the device.` };
  return outcome === "sent" && unheard ? [offline, ...all] : all;
}

for (const [subject, answer] of JSON.parse(recall("notices") ?? "[]")) new Notice(subject).tell(answer);
