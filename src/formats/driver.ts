// The parsers' own options. They are type aliases, which a caller's declarations can spell out without importing them.

type UntypedDriver = {
  /** Give unquoted `true`, `false` and numbers their types. Default true. */
  coerce?: boolean;
};

export type ConfDriver = UntypedDriver & {
  /** Lower the case of keys and block types. */
  lowerCaseNames?: boolean;
  /** Read yes/on/1 and no/off/0 as booleans. */
  autoTrue?: boolean;
  /** Read `[ one ]` as a list of one. Default true. */
  forceArray?: boolean;
  /** Allow C-style comments. Default true. */
  cComments?: boolean;
  /** Follow `Include` and `IncludeOptional` lines. */
  useApacheInclude?: boolean;
  /** A repeated key replaces the earlier one instead of making a list. */
  mergeDuplicateOptions?: boolean;
  /** A repeated block continues the earlier one instead of making a list. */
  mergeDuplicateBlocks?: boolean;
  /** Replace `$name` and `${name}` with an earlier key of this block or of one around it. */
  interpolateVars?: boolean;
};

export type Driver = {
  conf?: ConfDriver;
  ini?: UntypedDriver;
  xml?: UntypedDriver;
};
