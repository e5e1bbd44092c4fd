// Text from the clipboard as the cells of a table.

/** A spreadsheet puts tabs between cells. In other text, a comma may also be a decimal mark. */
export function cellsIn(pasted) {
  const lines = pasted.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  const hasFewCommas = (line) => line.split(",").length <= 2;
  const isDecimal = /\d,\d/.test(pasted) && !/\d\.\d/.test(pasted) && lines.every((line) => line.split(/\s+/).every(hasFewCommas));
  const separator = ["\t", ";", ...(isDecimal ? [] : [","])].find((mark) => pasted.includes(mark));
  // Spaces part cells too, but not a name from its "(unit)", nor a number from its unit or its ±.
  const spaces = (line) => (/^\s*[-+−]?[\d.,]/.test(line) ? /(?<![\s±])\s+(?=[-+−]?[\d.,])/ : /\s+(?![\s([])/);
  return lines.map((line) => (separator ? line.split(separator) : line.trim().split(spaces(line))).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")));
}
