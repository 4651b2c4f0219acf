// Sucrase's parser is not its public API, so its version is pinned.

declare module 'sucrase/dist/esm/parser/index.js' {
  export { parse } from 'sucrase/dist/types/parser/index.js';
}

declare module 'sucrase/dist/esm/parser/tokenizer/types.js' {
  export { formatTokenType } from 'sucrase/dist/types/parser/tokenizer/types.js';
}
