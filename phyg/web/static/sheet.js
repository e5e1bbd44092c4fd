// What a grid holds: the cells, the use of each column, and what is left out. It knows no page.
// Lines and columns count from 1. The key of a row is its line, "5", and that of a cell is "5:3".

const isBlank = (cell) => !cell.trim();

export class Sheet {
  /** `data` comes from phyg/web/grid.py. An empty column is not read, so only the sheet `before` knows a role that it was given. */
  constructor(data, before) {
    Object.assign(this, structuredClone(data));
    this.lines = new Set(data.lines);
    this.leftOut = new Set(data.left_out);
    if (!before?.says_columns || !this.by_columns || JSON.stringify(before.roles) !== JSON.stringify(this.roles)) return;
    before.uses.forEach((use, i) => {
      if (!use.role || i > this.width || this.hasReadings(i + 1) || before.hasReadings(i + 1)) return;
      [this.uses[i], this.says_columns] = [use, true];
    });
  }

  get width() {
    return this.uses.length;
  }

  cell(line, column) {
    return this.cells[line - 1]?.[column - 1] ?? "";
  }

  hasReadings(column) {
    const isReading = (line) => line >= this.first_line && this.lines.has(line) && !this.leftOut.has(`${line}:${column}`);
    return this.cells.some((_, i) => isReading(i + 1) && !isBlank(this.cell(i + 1, column)));
  }

  isEmpty() {
    return this.cells.slice(this.first_line - 1).flat().every(isBlank);
  }

  /** A reading that is typed into a blank row is meant to be used. */
  put(line, column, words) {
    while (this.width < column) this.uses.push({ role: "", unit: "" });
    while (this.cells.length < line) this.cells.push([]);
    if (this.cells[line - 1].every(isBlank)) this.lines.add(line);
    this.cells = this.cells.map((row) => this.uses.map((_, i) => row[i] ?? ""));
    this.cells[line - 1][column - 1] = words;
    this.leftOut.delete(`${line}:${column}`);
  }

  /** Start again from a table that was pasted whole, for phyg to read afresh. */
  replace(cells) {
    [this.cells, this.uses, this.lines, this.leftOut] = [[], [], new Set(), new Set()];
    this.putAll(1, 1, cells);
    [this.says_columns, this.says_rows, this.first_line] = [false, false, 1];
  }

  putAll(line, column, cells) {
    cells.forEach((row, i) => row.forEach((words, j) => this.put(line + i, column + j, words)));
  }

  /** It is stored as it is shown: one table, already turned. */
  becomeCopy() {
    [this.transposed, this.sheets] = [false, []];
  }

  toggleRow(line) {
    const wasUsed = this.lines.delete(line);
    if (!wasUsed) this.lines.add(line);
    if (wasUsed && line >= this.first_line) this.leftOut.add(`${line}`);
    else this.leftOut.delete(`${line}`);
    this.says_rows = true;
  }

  toggleCell(line, column) {
    if (!this.leftOut.delete(`${line}:${column}`)) this.leftOut.add(`${line}:${column}`);
  }

  /** Whether the row has other readings beside this one, so that it can go alone. */
  isRepeat(line, column) {
    const { role } = this.uses[column - 1] ?? {};
    const repeats = this.uses.filter((use, i) => use.role === role && !isBlank(this.cell(line, i + 1)));
    return Boolean(role) && repeats.length > 1 && !isBlank(this.cell(line, column));
  }

  /** The unit that a column's new role starts with is the one that its fellows have. */
  setRole(column, role) {
    const { units = [], repeats } = this.roles.find((one) => one.name === role) ?? {};
    const fellows = this.uses.filter((use) => role && use.role === role);
    const unit = [this.uses[column - 1].unit, fellows[0]?.unit, units[0]].find((one) => units.includes(one)) ?? "";
    if (!repeats) for (const use of fellows) Object.assign(use, { role: "", unit: "" });
    this.uses[column - 1] = { role, unit };
    this.says_columns = true;
  }

  /** Over a table that is typed, the header follows the unit. Returns whether a cell has changed. */
  setUnit(column, unit) {
    const [use, header] = [this.uses[column - 1], this.cell(1, column)];
    const follows = this.is_typed && header.endsWith(`(${use.unit})`);
    if (follows) this.put(1, column, header.replace(/\([^(]*$/, `(${unit})`));
    else this.says_columns = true;
    use.unit = unit;
    return follows;
  }

  /** The cells that are left out are blank in it. */
  csv() {
    const quoted = (words, key) => `"${this.leftOut.has(key) ? "" : words.replaceAll('"', '""')}"`;
    return this.cells.map((row, i) => row.map((words, j) => quoted(words, `${i + 1}:${j + 1}`)).join(";") + "\n").join("");
  }

  /** The text of each cell that is left out, and nothing for a row. */
  held() {
    return Object.fromEntries([...this.leftOut].map((key) => [key, key.includes(":") ? this.cell(...key.split(":").map(Number)) : ""]));
  }

  /** The options that say how to read it. What the user has not touched is left to phyg. */
  options() {
    const columns = this.uses.flatMap(({ role, unit }, i) => (role && this.hasReadings(i + 1) ? [`${role}=${i + 1}${unit && `:${unit}`}`] : []));
    const isSaid = this.says_columns || this.says_rows;
    return {
      ...(this.by_columns && { columns: this.says_columns ? columns.join(",") : "" }),
      ...(this.whole && { rows: this.says_rows ? ranges([...this.lines].sort((a, b) => a - b)) : "" }),
      ...(isSaid && { transpose: this.transposed ? "True" : "False" }),
      ...(isSaid && this.sheets.length > 1 && { sheet: this.sheet }),
    };
  }
}

function ranges(numbers) {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => `${first}-${lasts[i]}`).join(",");
}
