export default { check: (line) => line.endsWith(' ') && 'a space ends the line' };
