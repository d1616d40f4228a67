import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { fakerMethods } from '../../src/generate/faker.js';
import { Random } from '../../src/generate/random.js';
import { typeName } from '../../src/table/types.js';
import { refuses } from '../support/tables.js';
import { column, distinct, printed } from './generated.js';

const moduleUrl = (name: string) => JSON.stringify(new URL(`../../src/generate/${name}.ts`, import.meta.url).href);

function runAlone(script: string, env: Record<string, string> = {}) {
  return execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}

describe('FAKE', () => {
  it("gives Faker's results in the column's type", () => {
    expect(distinct('String', 'FAKE(person.fullName)').length).to.be.above(290);
    expect(printed('String', 'fake(Internet.Email)')[0]).to.match(/^\S+@\S+$/);
    expect(column('String', 'FAKE(internet.port)').values[0]).to.match(/^\d+$/).and.be.a('string');
    expect(column('Double', 'FAKE(commerce.price)').values[0]).to.be.a('number');
    expect(typeName(column('Decimal', 'FAKE(commerce.price)', 0).type)).to.equal('Decimal(21,2)');
    expect(printed('Struct<name:String,symbol:String>', 'FAKE(science.unit)')[0]).to.match(/^{name: .+, symbol: .+}$/);
    for (const type of ['Date', 'Timestamp', 'TimestampTz', 'String']) {
      expect(printed(type, 'FAKE(date.soon)')[0], type).to.match(/^2025-01-0[12]/);
    }
  });

  it('refuses results that do not fit', () => {
    refuses(() => column('Int', 'FAKE(person.firstName)', 0), 'is not a number');
    refuses(() => column('Int', 'FAKE(number.int)'), 'Use Long');
    refuses(() => column('Decimal(9,1)', 'FAKE(location.latitude)'), 'would round it');
    refuses(() => column('Time', 'FAKE(date.past)'), 'does not fit Time');
    refuses(() => column('String', 'FAKE(science.unit)'), 'Make the column Struct<name:String,symbol:String>');
  });

  it('refuses all but the generators that need no arguments', () => {
    refuses(() => column('String', 'FAKE(person.fulName)'), 'Did you mean "person.fullName"?');
    refuses(() => column('String', 'FAKE(address.city)'), 'Did you mean "location.city"?', 'the modules are');
    refuses(() => column('Date', 'FAKE(date.between)'), 'needs arguments', 'RAND(');
    refuses(() => column('Int', 'FAKE(number.int(5))'), 'cannot give arguments');
    for (const name of [
      'person.constructor',
      'person.toString',
      '__proto__.x',
      'person.faker',
      'helpers.fake',
      'seed',
    ]) {
      refuses(() => column('String', `FAKE(${name})`), 'has no generator');
    }
  });

  it('names a method that fails', () => {
    const failing = Object.assign(new Random(), { fraction: () => expect.fail('out of numbers') });
    refuses(() => fakerMethods().get('word.noun')!(failing), 'word.noun failed', 'out of numbers');
  });

  it('gives the same values for every method whatever the order, the time zone and the locale', () => {
    const here = [...fakerMethods()].reverse().map(([name, method]) => [name, method(new Random(name).seek(0))]);
    const elsewhere = runAlone(
      `import { fakerMethods } from ${moduleUrl('faker')};
       import { Random } from ${moduleUrl('random')};
       console.warn = console.log;
       const results = [...fakerMethods()].map(([name, method]) => [name, method(new Random(name).seek(0))]);
       console.log(JSON.stringify(results.reverse(), (_, v) => (typeof v === 'bigint' ? String(v) : v)));`,
      { TZ: 'Pacific/Kiritimati', LC_ALL: 'de_DE.UTF-8' },
    );
    expect(here.length).to.be.above(200);
    expect(elsewhere.trim()).to.equal(JSON.stringify(here, (_, v) => (typeof v === 'bigint' ? String(v) : v)));
  });

  it('loads no library until a value needs it', () => {
    const loaded = runAlone(
      `import { createRequire } from 'node:module';
       import { cellGenerator } from ${moduleUrl('cells')};
       const cache = createRequire(${moduleUrl('cells')}).cache;
       const generator = cellGenerator({ seed: '', scenario: '', table: '', firstRow: 0 });
       for (const mode of ['RAND', 'SEQ', 'FAKE(color.human)']) {
         generator.value(mode, { name: 'a', type: { kind: 'String' } }, 0);
         console.log(['n2words', 'faker-js'].filter((name) => Object.keys(cache).join().includes(name)).length);
       }`,
      { FORCE_COLOR: '0' },
    );
    expect(loaded).to.equal('0\n1\n2\n');
  });
});
