// The board's list of who has joined. Its letters are as large as the number of names allows.

import { $, make, tell, write } from "./common.js";
import { rem } from "./plot.js";

const LINE = 1.35; // the height of a row, in sizes of its letters
const [LARGEST, SMALLEST] = [1.6, 1.35]; // rem; smaller letters get another column instead
const MOST_COLUMNS = 3;

/** Rows are kept and updated, not made anew, so that a click or the focus is never lost. */
export function showRoster({ entries, count, simulated }, choose) {
  write($("count"), count);
  tell($("simulated"), simulated);
  const present = new Set(entries.map((entry) => `entry-${entry.id}`));
  for (const row of [...$("roster").children]) if (!present.has(row.id)) row.remove();
  entries.forEach((entry, i) => {
    const button = ($(`entry-${entry.id}`) ?? newRow(entry.id, i, choose)).firstChild;
    button.dataset.state = entry.state;
    button.title = `${entry.name}: ${entry.status}`;
    write(button.firstChild, entry.name);
    write(button.lastChild, entry.brief);
  });
  fit(entries.length);
}

function newRow(id, place, choose) {
  const button = make("button", { onclick: () => choose(id) }, make("bdi", { className: "name" }), make("span", { className: "status" }));
  return $("roster").insertBefore(make("li", { id: `entry-${id}` }, button), $("roster").children[place]);
}

function fit(count) {
  const sizeIn = (columns) => $("roster").clientHeight / Math.ceil(count / columns) / LINE / rem();
  let columns = 1;
  while (columns < MOST_COLUMNS && sizeIn(columns) < SMALLEST) columns++;
  const size = Math.max(0.8, Math.min(sizeIn(columns), columns > 1 ? SMALLEST : LARGEST));
  $("class").dataset.columns = columns;
  $("roster").style.setProperty("--size", `${size.toFixed(2)}rem`);
}
