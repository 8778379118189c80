/** The sources of `dogleg` and its subpaths. package.json exports what is built from them. */
export const ENTRY_POINTS = ['src/index.ts', 'src/methods.ts', 'src/linalg.ts', 'src/models.ts'];
