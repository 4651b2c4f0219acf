// The parsers' own options. They are type aliases, which a caller's declarations can spell out without importing them.

type UntypedDriver = {
  /** Give unquoted `true`, `false` and numbers their types. Default true. */
  coerce?: boolean | undefined;
};

export type ConfDriver = UntypedDriver & {
  /** Lower the case of keys and block types. */
  lowerCaseNames?: boolean | undefined;
  /** Read yes/on/1 and no/off/0 as booleans. */
  autoTrue?: boolean | undefined;
  /** Read `[ one ]` as a list of one. Default true. */
  forceArray?: boolean | undefined;
  /** Allow C-style comments. Default true. */
  cComments?: boolean | undefined;
  /** Follow `Include` and `IncludeOptional` lines. */
  useApacheInclude?: boolean | undefined;
  /** A repeated key replaces the earlier one instead of making a list. */
  mergeDuplicateOptions?: boolean | undefined;
  /** A repeated block continues the earlier one instead of making a list. */
  mergeDuplicateBlocks?: boolean | undefined;
  /** Replace `$name` and `${name}` with an earlier key of this block or of one around it. */
  interpolateVars?: boolean | undefined;
};

export type Driver = {
  conf?: ConfDriver | undefined;
  ini?: UntypedDriver | undefined;
  xml?: UntypedDriver | undefined;
};
