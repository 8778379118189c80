/** Turns the bytes of a file into text, in the encodings that spreadsheets write. */

export interface Decoded {
  readonly text: string;
  readonly encoding: string;
}

/** The first bytes of a zip archive (xlsx, ods, numbers) and of a compound file (xls). */
const WORKBOOKS = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** So many bytes tell UTF-16 without a byte-order mark from other text. */
const SAMPLE_BYTES = 1000;

export function decode(bytes: Uint8Array): Decoded {
  if (WORKBOOKS.some((signature) => startsWith(bytes, signature))) {
    throw new Error('This is a workbook or an archive, not text. Save the sheet as CSV, or copy its cells and paste.');
  }
  const decoded = decodeAny(bytes);
  if (decoded.text.includes('\0')) throw new Error('This is not text in UTF-8, UTF-16 or Windows-1252.');
  return decoded;
}

function decodeAny(bytes: Uint8Array): Decoded {
  const wide = utf16Label(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), encoding: 'UTF-16' };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), encoding: 'UTF-8' };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), encoding: 'Windows-1252' };
  }
}

function utf16Label(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  // A table is mostly ASCII, whose high byte is zero.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length > sample.length / 4;
  if (isMostlyZero(1)) return 'utf-16le';
  return isMostlyZero(0) ? 'utf-16be' : undefined;
}

function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}
