// One block of BC7, the texture format of today's games.

/** The format's 64 ways to share 16 texels among two subsets, and among three. A capital's index lacks its top bit. */
const PARTITIONS = [
  `
  AabbaabbaabbaabB AaabaaabaaabaaaB AbbbabbbabbbabbB AaabaabbaabbabbB AaaaaaabaaabaabB AabbabbbabbbbbbB
  AaabaabbabbbbbbB AaaaaaabaabbabbB AaaaaaaaaaabaabB AabbabbbbbbbbbbB AaaaaaababbbbbbB AaaaaaaaaaababbB
  AaababbbbbbbbbbB AaaaaaaabbbbbbbB AaaabbbbbbbbbbbB AaaaaaaaaaaabbbB AaaabaaabbbabbbB AbBbaaabaaaaaaaa
  AaaaaaaaBaaabbba AbBbaabbaaabaaaa AaBbaaabaaaaaaaa AaaabaaaBbaabbba AaaaaaaaBaaabbaa AbbbaabbaabbaaaB
  AaBbaaabaaabaaaa AaaabaaaBaaabbaa AbBaabbaabbaabba AaBbabbaabbabbaa AaababbbBbbabaaa AaaabbbbBbbbaaaa
  AbBbaaabbaaabbba AaBbbaabbaabbbaa AbababababababaB AaaabbbbaaaabbbB AbabbaBaababbaba AabbaabbBbaabbaa
  AaBbbbaaaabbbbaa AbabababBabababa AbbabaababbabaaB AbabbabababaabaB AbBbaabbbbaabbba AaabaabbBbaabaaa
  AaBbaabaabaabbaa AaBbbabbbbabbbaa AbBabaabbaababba AabbbbaabbaaaabB AbbaabbabaabbaaB AaaaabBaabbaaaaa
  AbaabbBaabaaaaaa AaBaabbbaabaaaaa AaaaaaBaabbbaaba AaaaabaaBbbaabaa AbbabbaabaabaabB AabbabbabbaabaaB
  AbBaaabbbaabbbaa AaBbbaabbbaaabba AbbabbaabbaabaaB AbbaaabbaabbbaaB AbbbbbbabaaaaaaB AaabbaaabbbaabbB
  AaaabbbbaabbaabB AaBbaabbbbbbaaaa AaBaaababbbabbba AbaaabaaabbbabbB`,
  `
  AabBaabbaccbcccC AaaBaabbCcbbcccb AaaacaabCcbbccbB AccCaaccaabbabbB AaaaaaaaBbccbbcC AabBaabbaaccaacC
  AacCaaccbbbbbbbB AabbaabbCcbbccbB AaaaaaaaBbbbcccC AaaabbbbBbbbcccC AaaabbBbcccccccC AabcaaBcaabcaabC
  AbbcabBcabbcabbC AbccaBccabccabcC AabBabbcbbccbccC AabBcaabCcaaccca AaaBaabbabbcbbcC AbbBaabbCaabccaa
  AaaabbccBbccbbcC AacCaaccaaccbbbB AbbBabbbacccaccC AaaBaaabCccbcccb AaaaaaBbabccabcC AaaabbaaCcBaccba
  AbcCaBccaabbaaaa AabcaabcBbcccccC AbbabcCbBccbabba AaaaabBabcCbbccb AaccbbacBbacaacC AbbaaBbacaaccccC
  AabbabccabCcaabB AaaacaaaCcbbcccB AaaaaaacBbccbccC AccCaaccaabcaabB AabBaabcaaccaccC AbcaaBcaabCaabca
  AaaabbBbccCcaaaa AbcabcabCaBcabca AbcacabcBCababca AabbccaabbCcaabB AabbbbCcccaaaabB AbaBababcccccccC
  AaaaaaaaCbcbcbcB AaccbBccaaccbbcC AacCaabbaaccaabB AccabcCbaccabccB AbabccCcccccabaB AaaacbcbCbcbcbcB
  AbaBababababcccC AccCabbbacccabbB AaacbBbcaaacbbbC AaaacBbccbbccbbC AcccaBbbabbbaccC AaacbbbcBbbcaaaC
  AbbaaBbaabbacccC AaaaaaaacbBccbbC AbbaaBbacccccccC AaccaabbaaBbaacC AaccbbccBbccaacC AaaaaaaaaaaacBbC
  AaaCaaabaaacaaaB AcccbcccacccBccC AbaBcccccccccccC AbbBcabbCcabccca`,
].map((table) => table.trim().split(/\s+/));
const ONE_SUBSET = 'Aaaaaaaaaaaaaaaa';

/** Subsets; then bits of partition, rotation, index choice, colour and alpha; shared low bits; bits of each index. */
const MODES = [
  [3, 4, 0, 0, 4, 0, 6, 3, 0],
  [2, 6, 0, 0, 6, 0, 2, 3, 0],
  [3, 6, 0, 0, 5, 0, 0, 2, 0],
  [2, 6, 0, 0, 7, 0, 4, 2, 0],
  [1, 0, 2, 1, 5, 6, 0, 2, 3],
  [1, 0, 2, 0, 7, 8, 0, 2, 2],
  [1, 0, 0, 0, 7, 7, 2, 4, 0],
  [2, 6, 0, 0, 5, 5, 4, 2, 0],
];
const LOWER_CASE = 32;

const ends = new Uint8Array(24);
/** Out of 64, for each of two indices. */
const weights = new Uint8Array(32);

export function bc7Block(view: DataView, at: number, texels: Uint8ClampedArray): void {
  const mode = 31 - Math.clz32(view.getUint8(at) & -view.getUint8(at));
  if (mode < 0) return void texels.fill(0);
  let bit = mode + 1;
  const take = (count: number): number => {
    const byte = Math.min(bit >> 3, 14);
    const value = (view.getUint16(at + byte, true) >> (bit - 8 * byte)) & ((1 << count) - 1);
    bit += count;
    return value;
  };
  const [subsets, partitionBits, rotationBits, choiceBits, colorBits, alphaBits, lowBits, ...indexBits] = MODES[mode];
  const [partition, rotation, choice] = [take(partitionBits), take(rotationBits), take(choiceBits)];
  const layout = subsets === 1 ? ONE_SUBSET : PARTITIONS[subsets - 2][partition];

  for (let k = 0; k < 4; k++)
    for (let end = 0; end < 2 * subsets; end++) ends[4 * end + k] = take(k < 3 ? colorBits : alphaBits);
  for (let end = 0, low = 0; end < 2 * subsets; end++) {
    if (lowBits > (end % 2) * subsets) low = take(1);
    for (let k = 0; k < 4; k++) {
      const size = (k < 3 ? colorBits : alphaBits) + Math.sign(lowBits);
      const value = (lowBits ? 2 * ends[4 * end + k] + low : ends[4 * end + k]) << (8 - size);
      ends[4 * end + k] = k === 3 && alphaBits === 0 ? 255 : value | (value >> size);
    }
  }
  indexBits.forEach((size, index) => {
    for (let i = 0; i < 16; i++) {
      const given = size && take(layout.charCodeAt(i) & LOWER_CASE ? size : size - 1);
      weights[16 * index + i] = size ? Math.round((64 * given) / (2 ** size - 1)) : weights[i];
    }
  });
  for (let i = 0; i < 16; i++) {
    const first = 8 * ((layout.charCodeAt(i) % LOWER_CASE) - 1);
    for (let k = 0; k < 4; k++) {
      const weight = weights[16 * (k < 3 ? choice : 1 - choice) + i];
      const channel = rotation === 0 ? k : k === 3 ? rotation - 1 : k === rotation - 1 ? 3 : k;
      texels[4 * i + channel] = ((64 - weight) * ends[first + k] + weight * ends[first + 4 + k] + 32) >> 6;
    }
  }
}
