import { expect } from 'chai';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeText } from '../../src/read/text-file.js';
import { readSqlFile } from '../../src/sql/file.js';
import { attempt, FramespecError } from '../../src/text/error.js';
import { fc } from '../support/arbitraries.js';

const SQL = "-- Größe\nselect '東京 😀 \uFFFD' as city;\n";
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();

describe('decodeText', () => {
  for (const [name, encode] of Object.entries({ utf8: (text: string) => Buffer.from(text), utf16le, utf16be })) {
    it(`reads ${name}, with or without a byte-order mark`, () => {
      for (const mark of ['', '\uFEFF']) expect(decodeText(encode(mark + SQL))).to.eql({ text: SQL, lossy: false });
    });
  }

  it('ends every line in \\n and drops a closing Ctrl-Z', () => {
    expect(decodeText(Buffer.from('a\r\nb\rc\n\x1a')).text).to.equal('a\nb\nc\n');
  });

  it('reads an empty file', () => {
    expect(decodeText(new Uint8Array()).text).to.equal('');
  });

  it('refuses UTF-32 and UTF-16 that is cut short', () => {
    for (const bytes of [Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), utf16le('\uFEFFselect').subarray(0, -1)]) {
      expect(() => decodeText(bytes)).to.throw(FramespecError, 'It is not text in UTF-8 or UTF-16');
    }
  });

  it('gives text or our own error for any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        expect(attempt(() => decodeText(bytes).text) ?? '').not.to.match(/[\r\0]/);
      }),
    );
  });
});

describe('readSqlFile', () => {
  let folder: string;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'framespec-'))));
  after(() => rmSync(folder, { recursive: true }));

  function read(bytes: Uint8Array, size = bytes.length): string {
    const path = join(folder, 'saved.sql');
    writeFileSync(path, bytes);
    truncateSync(path, size);
    return readSqlFile(path, 'q.sql');
  }

  it('keeps a replacement character that the file really holds', () => {
    expect(read(Buffer.from(SQL))).to.equal(SQL);
  });

  it('lets a legacy code page stand in comments', () => {
    expect(read(Buffer.from('-- café\nselect /* é */ 1', 'latin1'))).to.equal('-- caf\uFFFD\nselect /* \uFFFD */ 1');
  });

  for (const line of ["select 'café'", 'select café', 'select "café"', "select 'it\\'s -- café'"]) {
    it(`refuses a legacy code page in ${line}`, () => {
      expect(() => read(Buffer.from(`-- é\r\n${line}`, 'latin1'))).to.throw(
        FramespecError,
        /^"q.sql" is not in UTF-8.* Save the file as UTF-8\.\n\nLine 2 of q.sql:/,
      );
    });
  }

  it('refuses a folder', () => {
    expect(() => readSqlFile(folder, 'sql')).to.throw(FramespecError, 'Cannot read "sql": It is a folder.');
  });

  it('refuses a file that cannot be opened', () => {
    expect(() => readSqlFile(join(folder, 'gone.sql'), 'gone.sql')).to.throw(
      FramespecError,
      /^Cannot read "gone.sql": There is no such file. Check the path.$/,
    );
  });

  it('refuses a binary file', () => {
    expect(() => read(Buffer.from('PGDMP\x01\x0e\0\x04\x08'))).to.throw(FramespecError, 'line 1 holds binary data');
  });

  it('refuses a file that no string can hold', () => {
    expect(() => read(Buffer.from('select 1'), 600e6)).to.throw(
      FramespecError,
      'It has 600,000,000 bytes, and the limit for text is',
    );
  });
});
