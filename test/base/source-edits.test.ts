import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyLineEdits, sourceFromBytes } from '../../src/base/files/source.js';

// Each byte sequence below encodes a character that also has a second encoding, which the encoder prefers.
// Decoding and re-encoding the file would therefore change these bytes.
const ambiguousByteSequences = {
  'japanese-cp932': ['\x87\x90', '\xed\x40', '\xfa\x54'],
  'chinese-big5': ['\xa2\xcc', '\xf9\xf9'],
};

test.each(Object.entries(ambiguousByteSequences))(
  'an edit keeps all other bytes in %s',
  (coding, characters) => {
    const line = fc.array(fc.constantFrom(...characters, 'a', ' ')).map((parts) => `;${parts.join('')}`);
    const lines = fc.array(fc.tuple(line, fc.constantFrom('\n', '\r\n')), { minLength: 1 });
    const head = `;; -*- coding: ${coding} -*-\n`;
    const property = fc.property(lines, fc.nat(), (rest, choice) => {
      const saved = rest.map((each) => each.join(''));
      const source = sourceFromBytes(Buffer.from(head + saved.join(''), 'latin1'), '/a.el', 'a.el');
      const index = choice % saved.length;
      const edit = { line: index + 2, count: 1, lines: [`x${source.lines[index + 1]}`] };
      expect(applyLineEdits(source, [edit]).toString('latin1')).toBe(
        head + saved.with(index, `x${saved[index]}`).join(''),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  },
);
