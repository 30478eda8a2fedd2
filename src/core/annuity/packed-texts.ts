const encoder = new TextEncoder();

/** Texts end to end in UTF-8. A million strings would take five times the memory. */
export class PackedTexts {
  bytes = new Uint8Array(1024);
  length = 0;

  /** Returns where the text ends. */
  add(text: string): number {
    const start = this.length;
    const most = start + 3 * text.length;
    if (most > this.bytes.length) {
      const grown = new Uint8Array(2 * most);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    const { bytes } = this;
    for (let k = 0; k < text.length; k++) {
      const code = text.charCodeAt(k);
      if (code > 127) {
        return (this.length += encoder.encodeInto(text, bytes.subarray(start)).written);
      }
      bytes[start + k] = code;
    }
    return (this.length += text.length);
  }
}
