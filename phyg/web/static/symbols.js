// Text in which every symbol explains itself on a tap.

import { $, make, settings, tell } from "./common.js";

const longestFirst = Object.keys(settings.symbols).sort((a, b) => b.length - a.length);
const escaped = longestFirst.map((symbol) => symbol.replaceAll("|", "\\|")).join("|");
// Not within a word, and not a unit: one in brackets, after a number, or under a stroke.
const SYMBOL = new RegExp(`(?<![\\p{L}_(']|\\d\\s|m/)(${escaped})(?![\\p{L}_₀.']|\\s\\p{Ll}{2})`, "u");

function button(symbol) {
  const [letter, index] = symbol.split("_");
  const explain = (event) => {
    event.stopPropagation();
    tell($("meaning"), settings.symbols[symbol]);
  };
  return make("button", { type: "button", className: "symbol", onclick: explain }, letter, index ? make("sub", {}, index) : "");
}

export function explained(words) {
  return (words ?? "").split(SYMBOL).map((part, i) => (i % 2 ? button(part) : part));
}

document.addEventListener("click", () => tell($("meaning"), ""));
document.addEventListener("keydown", (event) => event.key === "Escape" && tell($("meaning"), ""));
