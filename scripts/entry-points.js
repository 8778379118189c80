/** The sources of `dogleg`, `dogleg/methods` and `dogleg/linalg`. package.json exports what is built from them. */
export const ENTRY_POINTS = ['src/index.ts', 'src/methods.ts', 'src/linalg.ts'];
