// A failure is told in one short sentence for the operator, with the installer's English advice folded under it.

import { element } from "./dom.js";
import { canTranslate, t, translate } from "./language.js";

/** By the `cause` that the server gives. */
const SENTENCES = {
  no_reply: t`The device did not answer.`,
  bad_reply: t`The device's answer was damaged.`,
  port: t`The server cannot reach the device's line.`,
  wrong_device: t`Another kind of device answers at this address.`,
  device_refused: t`The device did not accept the request.`,
};

export const sentenceFor = (cause) => SENTENCES[cause] ?? t`The device or its line failed.`;

/** Returns a message that shows an English text in the page's language. If it has no translation, it is folded under `sentence`. */
export const translatedOr = (english, sentence) => (canTranslate(english) ? { sentence: translate(english) } : { sentence, advice: english });

/** Draws a message: its `sentence`, perhaps after a `title`, and any `advice`. */
export function explain({ title, sentence, advice }) {
  const heading = title ? [element("strong", "", title), sentence ? ": " : ""] : [];
  const whole = element("div", "message", element("p", "", ...heading, sentence ?? ""));
  if (advice) {
    const english = Object.assign(element("p", "", advice), { lang: "en" });
    whole.append(element("details", "", element("summary", "", t`For the installer`), english));
  }
  return whole;
}

/** Returns a function that shows one message in `parent`, or none. Advice that is unfolded stays so while its words change. */
export function messageIn(parent) {
  let shown;
  return (message) => {
    const key = JSON.stringify([message?.title, message?.sentence, !message?.advice]);
    if (key !== shown) parent.replaceChildren(...(message ? [explain(message)] : []));
    shown = key;
    const advice = parent.querySelector("details p");
    if (advice && advice.textContent !== message.advice) advice.textContent = message.advice;
  };
}
