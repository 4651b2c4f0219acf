// The search beyond the directory of `path`, for the options `places` and `rc`. They mostly come together.
export { homeOfUser, isSameDirectory } from './home.js';
export { searchParents } from './parents.js';
export { filesInPlaces, userDirectory } from './places.js';
export { asRcFile, hasKey, rcFileNames, rcFiles, rcNamesLike, refuseFaultyRc } from './rc.js';
export { vetDotenv, withSteering } from './trust.js';
