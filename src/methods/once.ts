/** Makes a value on first use and keeps it. A method holds no state of any run, so a default need be made only once. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
