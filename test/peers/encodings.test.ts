import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeFile } from '../../src/base/files/encoding.js';
import { emacs } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

const families = `iso-latin-1 iso-latin-2 iso-latin-5 iso-latin-9 iso-latin-10 greek-iso-8bit hebrew-iso-8bit
  cyrillic-iso-8bit cyrillic-koi8 koi8-u cp1125 cp866 windows-1251 mac-roman thai-tis620 cp874 vietnamese-viscii
  japanese-cp932 japanese-shift-jis japanese-iso-8bit korean-cp949 korean-iso-8bit chinese-iso-8bit chinese-gbk
  chinese-gb18030 chinese-big5 chinese-big5-hkscs utf-8 utf-8-with-signature utf-16le-with-signature us-ascii`;

test('a file that Emacs saves under any name of these encodings reads as it was written', () => {
  const folder = sandbox();
  emacs(
    `(dolist (family '(${families}))
       (dolist (name (coding-system-aliases family))
         (let* ((letters (seq-filter (lambda (c) (encode-coding-char c family)) "aéłğαאжก中あ"))
                (text (format ";; -*- coding: %s -*-\n%s" name (concat letters))))
           (let ((coding-system-for-write name)) (write-region text nil (format "%s.el" name)))
           (let ((coding-system-for-write 'utf-8)) (write-region text nil (format "%s.txt" name))))))`,
    folder.folder,
  );
  const names = readdirSync(folder.folder).filter((name) => name.endsWith('.el'));
  expect(names.length).toBeGreaterThan(70);
  for (const name of names) {
    const { text } = decodeFile(readFileSync(folder.path(name)), name, name);
    expect.soft(text.replace('\ufeff', '')).toBe(folder.read(name.replace(/el$/, 'txt')));
  }
});
