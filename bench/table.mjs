// Prints Markdown tables.
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const printHeader = (...cells) => console.log(`\n| ${cells.join(' | ')} |\n${'|---'.repeat(cells.length)}|`);
export const figure = (number) => (number === undefined ? '' : String(Number(number.toPrecision(3))));
