/**
 * DCX, the compression of LIBRARY/DATA=REDUCE. A map holds Huffman trees, and each character chooses the tree for the
 * next one. A damaged map or record throws a RangeError.
 */

interface Tree {
  readonly lowest: number;
  /** A bit for each node, set if it is a character. */
  readonly leaves: Buffer;
  /** In pairs, for a bit of 0 and of 1: a character, the number of the next pair, or 0 for the end of the record. */
  readonly nodes: Buffer;
  /** A tree's number for each character. There are none if the map has one tree. */
  readonly successors: Buffer | undefined;
}

export class DataReduction {
  private readonly trees: Tree[] = [];

  constructor(map: Buffer) {
    for (let at = map.readUInt16LE(18); this.trees.length < map.readUInt16LE(16); at += map.readUInt16LE(at)) {
      const tree = map.subarray(at, at + map.readUInt16LE(at));
      const part = (field: number): Buffer => tree.subarray(tree.readUInt16LE(field));
      const successors = tree.readUInt16LE(10) > 0 ? part(10) : undefined;
      this.trees.push({ lowest: tree.readUInt8(2), leaves: part(6), nodes: part(8), successors });
    }
  }

  expand(record: Buffer): Buffer {
    const text: number[] = [];
    let tree = this.trees[0];
    let pair = 0;
    for (let bit = 0; tree; bit++) {
      const node = 2 * pair + ((record.readUInt8(bit >> 3) >> (bit & 7)) & 1);
      const value = tree.nodes.readUInt8(node);
      const isCharacter = (tree.leaves.readUInt8(node >> 3) >> (node & 7)) & 1;
      if (!isCharacter && value === 0) return Buffer.from(text);
      pair = isCharacter ? 0 : value;
      if (!isCharacter) continue;
      text.push(value);
      if (tree.successors) tree = this.trees[tree.successors.readUInt16LE(2 * (value - tree.lowest))];
    }
    throw new RangeError('no such tree');
  }
}
