/** What an import of a binary gives in the runtimes that module-imported.ts is for. */
declare module '*.wasm' {
  const compiled: WebAssembly.Module;
  export default compiled;
}
