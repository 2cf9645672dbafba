/** A strict decoder for UTF-32, which `TextDecoder` lacks, with the same `decode`. */
export class Utf32Decoder {
  private point = 0;
  /** How many bytes of `point` have come. */
  private filled = 0;

  constructor(private readonly littleEndian: boolean) {}

  decode(bytes: Uint8Array = new Uint8Array(0), options?: { stream: boolean }): string {
    let text = '';
    for (const byte of bytes) {
      this.point += byte * 256 ** (this.littleEndian ? this.filled : 3 - this.filled);
      if (++this.filled < 4) continue;
      const point = this.point;
      this.point = this.filled = 0;
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) throw new TypeError(`${point} is no character`);
      text += String.fromCodePoint(point);
    }
    if (!options?.stream && this.filled > 0) throw new TypeError('The last character is incomplete');
    return text;
  }
}
