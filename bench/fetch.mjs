// Copied into each program, to import packages as that program finds them.
export { default as jobs } from './contestants.cjs';

export const fetchPackage = (name) => import(name);
