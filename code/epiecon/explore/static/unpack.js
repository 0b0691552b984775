// Reads what explore/packing.py writes. These are classic scripts, not modules, because a
// browser will not load a module from file://.

/** Resolves to a function from a frame's number to its scene. */
async function ecUnpack(text) {
  const GAP = -10_001;
  const letters = atob(text);
  const packed = new Uint8Array(letters.length);
  for (let k = 0; k < packed.length; k++) packed[k] = letters.charCodeAt(k);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const headerEnd = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const [sizes, ...frames] = new TextDecoder().decode(bytes.subarray(4, headerEnd)).split("\n");
  const starts = [0];
  for (const size of JSON.parse(sizes)) starts.push(starts.at(-1) + size);
  const plane = starts.at(-1);

  function read({ array, steps = 1 }) {
    const values = new Float64Array(starts[array + 1] - starts[array]);
    let slope = 0;
    let value = 0;
    for (let k = 0; k < values.length; k++) {
      const at = headerEnd + starts[array] + k;
      const zigzag =
        bytes[at] | (bytes[at + plane] << 8) | (bytes[at + 2 * plane] << 16) | (bytes[at + 3 * plane] << 24);
      slope += (zigzag >>> 1) ^ -(zigzag & 1);
      value += slope;
      values[k] = value === GAP * steps ? NaN : value / steps;
    }
    return values;
  }

  return (number) => JSON.parse(frames[number], (_, item) => (item?.array === undefined ? item : read(item)));
}
