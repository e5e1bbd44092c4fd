// A table to read, type into and paste into, with a role and a unit over each column.

import { make, tell, write } from "./common.js";
import { cellsIn } from "./pasting.js";
import { Sheet } from "./sheet.js";

const FEWEST_ROWS = 6; // so that an empty table looks like one
document.head.append(make("link", { rel: "stylesheet", href: "/static/grid.css" }));

/** Give an element so many children. Those that are there stay, and keep the focus. */
function fit(element, count, create) {
  while (element.children.length > count) element.lastChild.remove();
  while (element.children.length < count) element.append(create(element.children.length));
  return [...element.children];
}

function offer(select, choices, value, label) {
  if (select.dataset.choices !== JSON.stringify(choices)) select.replaceChildren(...choices.map(([value, words]) => make("option", { value }, words)));
  [select.dataset.choices, select.value, select.ariaLabel] = [JSON.stringify(choices), value, label];
}

/**
 * `onChange` gets the fields that have changed: the options of reading, `left_out`, and the `table` as CSV.
 * A page that sends only at the end calls `addTo` instead.
 */
export function makeGrid(element, onChange) {
  let [sheet, chosen] = [null, null];
  const button = (onclick) => make("button", { type: "button", onclick });
  const [head, body, hint] = [make("tr"), make("tbody"), make("p", { className: "small" })];
  const [leave, widen, turn, sheets] = [button(() => toggle([chosen])), button(addColumn), button(turnRound), make("select")];
  const scroller = make("div", {}, make("table", {}, make("thead", {}, head), body));
  element.classList.add("grid");
  element.replaceChildren(scroller, hint, make("div", { className: "buttons" }, leave, widen, turn, sheets));

  const inputAt = (line, column) => body.children[line - 1]?.children[column]?.firstChild;

  function changed({ cells = false, more = {} } = {}) {
    if (cells) sheet.becomeCopy();
    draw();
    const table = cells && { table: sheet.csv(), sheet: "", transpose: "" };
    onChange?.({ ...table, ...sheet.options(), left_out: JSON.stringify(sheet.held()), ...more });
  }

  /** Leave out the readings at these [line, column], or take them back. One with no repeat takes its row with it. */
  function toggle(cells) {
    if (!sheet.whole) return;
    const isAlone = ([line, column]) => cells.length === 1 && sheet.lines.has(line) && sheet.isRepeat(line, column);
    const singles = cells.filter(([line, column]) => sheet.leftOut.has(`${line}:${column}`) && sheet.lines.has(line));
    if (!singles.length) singles.push(...cells.filter(isAlone));
    for (const cell of singles) sheet.toggleCell(...cell);
    if (!singles.length) for (const line of new Set(cells.map(([line]) => line))) sheet.toggleRow(line);
    changed({ cells: singles.length > 0 });
  }

  /** A role that is an option of its own gets the column's name, as the user could have typed it. */
  function chooseRole(column, role) {
    const before = sheet.uses[column - 1].role;
    sheet.setRole(column, role);
    if (sheet.by_columns) return changed();
    const named = { ...(before && { [before]: "" }), ...(role && { [role]: sheet.names[column - 1] ?? `#${column}` }) };
    changed({ more: named });
  }

  function addColumn() {
    sheet.put(1, sheet.width + 1, "");
    draw();
    inputAt(1, sheet.width).focus();
  }

  const afresh = { columns: "", rows: "", left_out: "{}" };
  function turnRound() {
    onChange({ ...afresh, transpose: sheet.transposed ? "False" : "True" });
  }
  sheets.onchange = () => onChange({ ...afresh, transpose: "", sheet: sheets.value });

  function newHeading(column) {
    if (!column) return make("td");
    const role = make("select", { onchange: () => chooseRole(column, role.value) });
    const unit = make("select", { onchange: () => changed({ cells: sheet.setUnit(column, unit.value) }) });
    return make("th", {}, role, unit, make("span"));
  }

  function newCell(line, column) {
    if (!column) return make("th", {}, Object.assign(button(() => toggle([[line, null]])), { tabIndex: -1, textContent: line }));
    const input = make("input", { autocomplete: "off", spellcheck: false, size: 1, enterKeyHint: "next" });
    input.onfocus = () => {
      chosen = [line, column];
      drawButtons();
    };
    input.onchange = () => {
      if (input.value.trim() === sheet.cell(line, column)) return;
      sheet.put(line, column, (input.value = input.defaultValue = input.value.trim()));
      changed({ cells: true });
    };
    input.onkeydown = (event) => {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      input.onchange();
      inputAt(line + step, column)?.focus();
      inputAt(line + step, column)?.select();
    };
    input.onpaste = (event) => paste(event, line, column);
    return make("td", {}, input);
  }

  /** A table with a header, or in another shape, takes the place of an empty one. */
  function paste(event, line, column) {
    const cells = cellsIn(event.clipboardData.getData("text/plain"));
    if (cells.flat().length < 2 || !sheet.whole) return;
    event.preventDefault();
    const hasHeader = cells[0].some((cell) => /^\p{L}/u.test(cell));
    const isWhole = column === 1 && (hasHeader || line === 1 || cells.some((row) => row.length > sheet.width));
    if (sheet.isEmpty() && isWhole) sheet.replace(cells);
    else sheet.putAll(line, column, cells);
    event.target.value = event.target.defaultValue = sheet.cell(line, column);
    changed({ cells: true });
  }

  function drawHeading(heading, column) {
    const [roles, units, formula] = heading.children;
    const [use, { words }] = [sheet.uses[column - 1], sheet];
    const known = sheet.roles.find((role) => role.name === use?.role)?.units ?? [];
    const choices = [["", sheet.by_columns ? words.unused : "–"], ...sheet.roles.map((role) => [role.name, role.label])];
    offer(roles, choices, use?.role ?? "", `${words.column} ${column}`);
    offer(units, [...new Set([...known, use?.unit])].map((unit) => [unit, unit || "?"]), use?.unit, `${words.unit} ${column}`);
    [roles.hidden, units.hidden] = [!use || !sheet.roles.length, !known.length];
    tell(formula, !use && sheet.computed[column - sheet.width - 1].name);
    heading.className = use?.role ? "used" : "";
  }

  function drawRow(row, line) {
    const [number, ...cells] = fit(row, 1 + sheet.width + sheet.computed.length, (column) => newCell(line, column));
    const isBlank = !sheet.cells[line - 1]?.some(Boolean);
    const isOut = !isBlank && !sheet.lines.has(line);
    row.className = isOut ? (sheet.leftOut.has(`${line}`) ? "out" : "unused") : line < sheet.first_line ? "header" : "";
    Object.assign(number.firstChild, { disabled: isBlank || !sheet.whole, ariaLabel: `${isOut ? sheet.words.take_back : sheet.words.leave_out}: ${sheet.words.row} ${line}` });
    cells.forEach((cell, i) => {
      const [input, computed] = [cell.firstChild, sheet.computed[i - sheet.width]];
      const isBeingTyped = input === document.activeElement && input.value !== input.defaultValue;
      const words = computed ? (computed.cells[line] ?? "") : sheet.cell(line, i + 1);
      if (!isBeingTyped && (input.value !== words || input.defaultValue !== words)) input.value = input.defaultValue = words;
      Object.assign(input, { readOnly: !sheet.whole || Boolean(computed), title: words.length > 8 ? words : "", ariaLabel: `${sheet.words.row} ${line}, ${sheet.words.column} ${i + 1}` });
      const isUnused = sheet.by_columns && sheet.roles.length && !sheet.uses[i]?.role;
      cell.className = computed ? "computed" : sheet.leftOut.has(`${line}:${i + 1}`) ? "out" : isUnused ? "unused" : "";
    });
  }

  function drawButtons() {
    const { words, whole } = sheet;
    const [line, column] = chosen ?? [];
    const isOut = !sheet.lines.has(line) || sheet.leftOut.has(`${line}:${column}`);
    const reading = whole && chosen && line >= sheet.first_line && sheet.cell(line, column);
    tell(leave, reading && `${isOut ? words.take_back : words.leave_out}: ${reading.slice(0, 12)}`);
    tell(widen, whole && words.add_column);
    tell(turn, onChange && whole && !sheet.isEmpty() && !sheet.leftOut.size && words.turn);
    offer(sheets, sheet.sheets.map((name) => [name, name]), sheet.sheet, words.sheet);
    sheets.hidden = !onChange || sheet.sheets.length < 2;
    write(hint, sheet.isEmpty() ? words.type_here : whole ? words.tap_row : words.too_long);
  }

  function draw() {
    fit(head, 1 + sheet.width + sheet.computed.length, newHeading).slice(1).forEach((heading, i) => drawHeading(heading, i + 1));
    const count = sheet.whole ? Math.max(sheet.cells.length + 1, FEWEST_ROWS) : sheet.cells.length;
    fit(body, count, () => make("tr")).forEach((row, i) => drawRow(row, i + 1));
    drawButtons();
  }

  return {
    toggle,
    setUnit(role, unit) {
      const columns = sheet.uses.flatMap((use, i) => (use.role === role ? [i + 1] : []));
      changed({ cells: columns.map((column) => sheet.setUnit(column, unit)).some(Boolean) });
    },
    isEmpty: () => !sheet || sheet.isEmpty(),
    focusIfEmpty: () => sheet?.isEmpty() && inputAt(sheet.first_line, 1).focus(),

    /** `data` is from phyg/web/grid.py. With `isAnother`, nothing stays of the table before it. */
    show(data, isAnother = true) {
      if (isAnother) [chosen, body.textContent] = [null, ""];
      sheet = new Sheet(data, isAnother ? null : sheet);
      draw();
    },

    /** The table as a file, and the options that say how to read it. */
    addTo(form) {
      if (element.contains(document.activeElement)) document.activeElement.onchange?.();
      sheet.becomeCopy();
      form.append("file", new Blob([sheet.csv()]), "table.csv");
      for (const [name, value] of Object.entries(sheet.options())) if (value) form.set(name, value);
    },
  };
}
