// AssemblyScript: the arithmetic of the product's kernel, without its loads.

/** Each turn is 48 floating-point operations: twelve multiplications and twelve additions, of pairs. */
export function spin(turns: i32, factor: f64): f64 {
  const scale = f64x2.splat(factor);
  let a = f64x2.splat(1);
  let b = f64x2.splat(2);
  let c = f64x2.splat(3);
  let d = f64x2.splat(4);
  let e = f64x2.splat(5);
  let f = f64x2.splat(6);
  let g = f64x2.splat(7);
  let h = f64x2.splat(8);
  let i = f64x2.splat(9);
  let j = f64x2.splat(10);
  let k = f64x2.splat(11);
  let l = f64x2.splat(12);
  // Twelve chains, since eight would wait for each other where an operation takes four cycles.
  for (; turns > 0; turns--) {
    a = advance(a, scale);
    b = advance(b, scale);
    c = advance(c, scale);
    d = advance(d, scale);
    e = advance(e, scale);
    f = advance(f, scale);
    g = advance(g, scale);
    h = advance(h, scale);
    i = advance(i, scale);
    j = advance(j, scale);
    k = advance(k, scale);
    l = advance(l, scale);
  }
  return f64x2.extract_lane(f64x2.add(f64x2.add(sum(a, b, c, d), sum(e, f, g, h)), sum(i, j, k, l)), 0);
}

function advance(value: v128, scale: v128): v128 {
  return f64x2.add(f64x2.mul(value, scale), scale);
}

function sum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
}
