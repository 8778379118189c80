// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".
//
// A node starts as a variable. Once eliminated it is an element, which stands for the clique of its variables. The
// lists of variables only shrink, so they stay where they are; those of elements have a pool of their own.
import { Progress, unspent } from '../budget';
import { getIndex, setIndex } from '../memory';

/** A row with more entries than this times √n would make the time quadratic, and goes last. As in their release. */
const DENSE_ROW: f64 = 10;
/** Each entry of a list leads to a node elsewhere in memory, which takes as long as about this many multiplications. */
const WORK_PER_VISIT: f64 = 16;
const NONE = -1;

@unmanaged
class Node {
  /** Its list in `lists`. That of a variable has `elements` elements, and then variables. */
  start: i32;
  length: i32;
  elements: i32;
  /** The number of rows that a variable stands for; 0 for any other node. */
  weight: i32;
  /** Of a variable, a bound on the weight of its neighbours. Of an element, its variables' weight; 0 once absorbed. */
  degree: i32;
  /** The last pivot that met this node. */
  pivot: i32;
  /** Of an element, the weight of its variables outside the pivot's element. Of a variable, the hash of its list. */
  key: i32;
  /** Links among the variables of one degree, or of one hash. */
  next: i32;
  previous: i32;
  /** The rows that a variable stands for form a ring. */
  twin: i32;
  isMarked: i32;
  /** The first variable whose degree, and whose hash, is the index of this node. */
  firstOfDegree: i32;
  firstOfHash: i32;
}

// The state of one call. What must outlast a pause is kept in the progress.
let nodes: usize = 0;
let lists: usize = 0;
let ordered = 0;
let leastDegree = 0;
/** The entries of lists that the present elimination has read. */
let visited: f64 = 0;

/** The rest of what a pause must keep. It lies at the head of the workspace. */
@unmanaged
class Ordering {
  /** The number of rows that are not dense. */
  sparseRows: i32;
  /** The first unused place in the pool of elements. */
  free: i32;
}

function node(i: i32): Node {
  return changetype<Node>(nodes + <usize>i * offsetof<Node>());
}

/**
 * order[k] ← the row to eliminate k-th, for a symmetric pattern with `count` entries.
 * It runs within a budget, as budget.ts describes. Workspace: 15n + 2·count + 2 indices.
 */
export function minimumDegree(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  order: usize,
  work: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const ordering = changetype<Ordering>(work);
  nodes = work + offsetof<Ordering>();
  lists = nodes + <usize>n * offsetof<Node>();
  ordered = progress.next;
  leastDegree = progress.cursor;
  // The lists in use never hold more than the pattern did, so a compacted pool has room for 2n more.
  const pool = getIndex(rowPointers, n);
  if (ordered == 0) {
    ordering.sparseRows = buildGraph(n, rowPointers, columnIndices, order);
    ordering.free = pool;
  }
  const sparseRows = ordering.sparseRows;
  let free = ordering.free;
  for (; ordered < sparseRows && budget > 0; budget -= WORK_PER_VISIT * visited) {
    visited = 1;
    if (free > 2 * pool + n) free = compactElements(order, pool);
    while (node(leastDegree).firstOfDegree == NONE) leastDegree++;
    const p = node(leastDegree).firstOfDegree;
    unlink(p);
    eliminate(p, order);
    formElement(p, free);
    measureElements(p);
    const end = free + node(p).length;
    for (let k = free; k < end; k++) updateVariable(getIndex(lists, k), p, n, order);
    for (let k = free; k < end; k++) mergeTwins(getIndex(lists, k));
    free += finishElement(p, sparseRows - ordered);
  }
  ordering.free = free;
  progress.next = ordered;
  progress.cursor = leastDegree;
  return unspent(ordered >= sparseRows, budget);
}

/** Puts the dense rows at the end of the order, and gives the number of the others. */
function buildGraph(n: i32, rowPointers: usize, columnIndices: usize, order: usize): i32 {
  memory.fill(nodes, 0, lists - nodes);
  let sparseRows = n;
  for (let i = n - 1; i >= 0; i--) {
    const v = node(i);
    v.start = getIndex(rowPointers, i);
    v.twin = i;
    v.pivot = v.firstOfDegree = v.firstOfHash = NONE;
    if (<f64>(getIndex(rowPointers, i + 1) - v.start) > DENSE_ROW * Math.sqrt(n)) setIndex(order, --sparseRows, i);
    else v.weight = 1;
  }
  for (let i = 0; i < n; i++) {
    const v = node(i);
    if (v.weight == 0) continue;
    for (let k = v.start, end = getIndex(rowPointers, i + 1); k < end; k++) {
      const j = getIndex(columnIndices, k);
      if (j != i && node(j).weight > 0) setIndex(lists, v.start + v.length++, j);
    }
    link(i, v.length);
  }
  return sparseRows;
}

function link(i: i32, degree: i32): void {
  const v = node(i);
  v.degree = degree;
  v.previous = NONE;
  v.next = node(degree).firstOfDegree;
  if (v.next != NONE) node(v.next).previous = i;
  node(degree).firstOfDegree = i;
  leastDegree = min(leastDegree, degree);
}

function unlink(i: i32): void {
  const v = node(i);
  if (v.next != NONE) node(v.next).previous = v.previous;
  if (v.previous != NONE) node(v.previous).next = v.next;
  else node(v.degree).firstOfDegree = v.next;
}

/** Appends a variable and its twins to the order. */
function eliminate(i: i32, order: usize): void {
  let j = i;
  do {
    setIndex(order, ordered++, j);
    j = node(j).twin;
  } while (j != i);
  node(i).weight = node(i).degree = 0;
}

/** Lists the pivot's neighbours from `free` on, and absorbs its elements. */
function formElement(p: i32, free: i32): void {
  const pivot = node(p);
  let end = free;
  for (let k = 0; k < pivot.elements; k++) {
    const element = node(getIndex(lists, pivot.start + k));
    if (element.degree > 0) end = gather(p, element.start, element.start + element.length, end);
    element.degree = 0;
  }
  end = gather(p, pivot.start + pivot.elements, pivot.start + pivot.length, end);
  pivot.start = free;
  pivot.length = end - free;
}

function gather(p: i32, from: i32, to: i32, end: i32): i32 {
  for (let k = from; k < to; k++) {
    const i = getIndex(lists, k);
    if (node(i).weight == 0 || node(i).pivot == p) continue;
    node(i).pivot = p;
    unlink(i);
    setIndex(lists, end++, i);
  }
  return end;
}

/** Finds |Le \ Lp| for every element e that shares a variable with the pivot's. */
function measureElements(p: i32): void {
  for (let k = node(p).start, end = k + node(p).length; k < end; k++) {
    const v = node(getIndex(lists, k));
    for (let t = v.start, last = t + v.elements; t < last; t++) {
      const element = node(getIndex(lists, t));
      element.key = (element.pivot == p ? element.key : element.degree) - v.weight;
      element.pivot = p;
    }
  }
}

/** Drops from a variable's list what the pivot's element covers, and bounds the weight of the rest. */
function updateVariable(i: i32, p: i32, n: i32, order: usize): void {
  const v = node(i);
  let end = v.start;
  let outside = 0;
  let hash: u32 = 0;
  let elements = 0;
  visited += v.length;
  for (let k = 0; k < v.length; k++) {
    const j = getIndex(lists, v.start + k);
    const other = node(j);
    if (k < v.elements) {
      if (other.key == 0) other.degree = 0;
      if (other.degree == 0) continue;
      elements++;
    } else if (other.weight == 0 || other.pivot == p) continue;
    outside = min(outside + (k < v.elements ? other.key : other.weight), n);
    hash += j;
    setIndex(lists, end++, j);
  }
  if (outside == 0) {
    eliminate(i, order);
    return;
  }
  // There is room for p, since the list has lost either p as a variable or an element that p absorbed.
  setIndex(lists, end, getIndex(lists, v.start + elements));
  setIndex(lists, v.start + elements, p);
  v.elements = elements + 1;
  v.length = end + 1 - v.start;
  v.degree = min(v.degree, outside);
  v.key = hash % <u32>n;
  v.next = node(v.key).firstOfHash;
  node(v.key).firstOfHash = i;
}

/** Among the variables with the hash of this one, joins those whose lists are equal. */
function mergeTwins(i: i32): void {
  if (node(i).weight == 0) return;
  const bucket = node(node(i).key);
  for (let first = bucket.firstOfHash; first != NONE; first = node(first).next) {
    const v = node(first);
    if (v.weight == 0 || v.next == NONE) continue;
    markList(v, 1);
    for (let second = v.next; second != NONE; second = node(second).next) {
      const other = node(second);
      if (other.weight == 0 || other.length != v.length || !isListMarked(other)) continue;
      v.weight += other.weight;
      other.weight = other.degree = 0;
      const twin = v.twin;
      v.twin = other.twin;
      other.twin = twin;
    }
    markList(v, 0);
  }
  bucket.firstOfHash = NONE;
}

function markList(v: Node, mark: i32): void {
  for (let k = 0; k < v.length; k++) node(getIndex(lists, v.start + k)).isMarked = mark;
}

function isListMarked(v: Node): bool {
  for (let k = 0; k < v.length; k++) if (!node(getIndex(lists, v.start + k)).isMarked) return false;
  return true;
}

/** Gives the variables that are left in the pivot's element their degrees, and counts them. */
function finishElement(p: i32, remaining: i32): i32 {
  const element = node(p);
  moveList(element, element.start);
  const end = element.start + element.length;
  for (let k = element.start; k < end; k++) element.degree += node(getIndex(lists, k)).weight;
  for (let k = element.start; k < end; k++) {
    const i = getIndex(lists, k);
    link(i, min(node(i).degree + element.degree, remaining) - node(i).weight);
  }
  return element.length;
}

/** Moves the variables that an element still has to a place no later than theirs. */
function moveList(element: Node, to: i32): void {
  let length = 0;
  for (let k = element.start, end = k + element.length; k < end; k++) {
    const i = getIndex(lists, k);
    if (node(i).weight > 0) setIndex(lists, to + length++, i);
  }
  element.start = to;
  element.length = length;
}

/** Closes the gaps that absorbed elements have left, and gives the first free place. */
function compactElements(order: usize, free: i32): i32 {
  for (let k = 0; k < ordered; k++) {
    const element = node(getIndex(order, k));
    if (element.degree == 0) continue;
    moveList(element, free);
    free += element.length;
  }
  return free;
}
