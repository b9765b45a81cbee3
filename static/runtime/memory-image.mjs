// Makes an image of Python's memory smaller to download.

export const BLOCK = 4096;
const NEAR = 1024;
const OFFSET_MARK = -0x5b000000;

/** The [start, end) ranges of blocks that differ from a memory in which Python has not started. */
export function changedRuns(memory, untouched) {
  const now = new Uint32Array(memory.buffer);
  const before = new Uint32Array(untouched.buffer);
  const runs = [];
  for (let start = 0; start < memory.length; start += BLOCK) {
    const block = now.subarray(start / 4, (start + BLOCK) / 4);
    if (block.every((word, index) => word === (before[start / 4 + index] ?? 0))) continue;
    if (runs.at(-1)?.[1] === start) runs.at(-1)[1] += BLOCK;
    else runs.push([start, start + BLOCK]);
  }
  return runs;
}

/**
 * Many words point to a neighbour. As offsets they repeat, and so compress. This exchanges the values near each word's
 * own address with those just above OFFSET_MARK, so it loses nothing, and doing it twice undoes it.
 */
export function swapNearPointers(words, start, end) {
  for (let address = start; address < end; address += 4) {
    const word = words[address >> 2];
    const lowest = address - NEAR;
    if ((word - lowest) >>> 0 < 2 * NEAR) words[address >> 2] = word - lowest + OFFSET_MARK;
    else if ((word - OFFSET_MARK) >>> 0 < 2 * NEAR) words[address >> 2] = word - OFFSET_MARK + lowest;
  }
}
