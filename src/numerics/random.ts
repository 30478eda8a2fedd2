/** A 32-bit avalanche, so that neighbouring keys give unrelated states. */
function scramble(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** A xoshiro128** stream. Its numbers depend on its keys alone, whatever the thread or machine. */
export class RandomStream {
  private readonly state = new Int32Array(4);

  constructor(...keys: readonly number[]) {
    for (let word = 0; word < 4; word++) {
      let hash = Math.imul(word + 1, 0x9e3779b9);
      for (const key of keys) hash = scramble(scramble(hash) ^ key);
      this.state[word] = hash;
    }
  }

  /** Uniform on (0, 1), ends excluded. */
  uniform(): number {
    const s = this.state;
    const times5 = Math.imul(s[1], 5);
    const result = Math.imul((times5 << 7) | (times5 >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return ((result >>> 0) + 0.5) / 4294967296;
  }

  /** Fills `out` with standard normal draws, by Marsaglia's polar method. */
  fillNormal(out: Float64Array): Float64Array {
    let filled = 0;
    while (filled < out.length) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      out[filled++] = x * scale;
      if (filled < out.length) out[filled++] = y * scale;
    }
    return out;
  }

  normal(): number {
    return this.fillNormal(new Float64Array(1))[0];
  }
}
