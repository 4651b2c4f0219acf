export { snakeCase } from 'change-case';
