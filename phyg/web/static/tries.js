// The list of an entry's attempts in a round, on the student's page and on the board.

import { make, text } from "./common.js";

/** `choose` gets an attempt and "use" or "leave". Without `correct`, there is no button for that. */
export function showTries(list, tries, choose, correct) {
  if (list.dataset.tries === JSON.stringify(tries)) return;
  list.dataset.tries = JSON.stringify(tries);
  const row = (one, i) => {
    const button = (words, onclick) => make("button", { type: "button", onclick }, words);
    const words = [one.words, one.result, !one.counts && text.not_counted].filter(Boolean).join(" · ");
    const buttons = make("span", { className: "buttons" });
    if (correct) buttons.append(button(text.correct, () => correct(one)));
    if (!one.counts) buttons.append(button(text.use_try, () => choose(one, "use")));
    else if (tries.length > 1) buttons.append(button(text.leave_try, () => choose(one, "leave")));
    return make("li", { className: one.counts ? "" : "unused" }, make("span", {}, `${i + 1}. ${words}`), buttons);
  };
  list.replaceChildren(...(correct || tries.length > 1 || tries.some((one) => !one.counts) ? tries.map(row) : []));
}
