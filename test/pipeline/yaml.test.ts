import { expect } from 'chai';
import { toPlain } from '../../src/pipeline/data/datum.js';
import { renderJinja } from '../../src/pipeline/yaml/jinja.js';
import { parseYaml } from '../../src/pipeline/yaml/parse.js';
import { printFlow } from '../../src/pipeline/yaml/print.js';
import { fc } from '../support/arbitraries.js';
import { refuses } from '../support/tables.js';
import { anyRow, usePipelineFolder } from './support.js';

const read = (text: string) => parseYaml({ text, label: 'p.yaml' }).datum();

describe('YAML, as Beam reads it', () => {
  it('types scalars as PyYAML does', () => {
    const text =
      '[yes, No, on, y, n, 1e3, 1.0e+3, 010, 09, 1_000, 12:30, -0x1F, 0b11, .5, -.5, -.inf, ~, "1", !!float 1, 0o7]';
    expect(read(text)).to.eql([
      true,
      false,
      true,
      'y',
      'n',
      '1e3',
      1000,
      8n,
      '09',
      1000n,
      750n,
      -31n,
      3n,
      0.5,
      '-.5',
      -Infinity,
      null,
      '1',
      1,
      '0o7',
    ]);
  });

  it('merges keys, and lets the last of two win', () => {
    const text = 'a: &a {x: 1, y: 1}\nb: &b {x: 2, z: 2}\nc: {y: 3, <<: [*a, *b], w: 1, w: 2}';
    expect(toPlain(read(text))).to.deep.include({ c: { x: 1, y: 3, z: 2, w: 2 } });
  });

  it('takes a list whose bracket closes at the margin, and a block with any line end', () => {
    expect(toPlain(read('a: [\n  1,\n]\nb: |\r\n  x\r\n  y\r\nc: |\r  z\r'))).to.eql({ a: [1], b: 'x\ny\n', c: 'z\n' });
  });

  it('reads back any row that it prints', () =>
    fc.assert(
      fc.property(anyRow, (row) => void expect(read(printFlow(row))).to.eql(row)),
      { numRuns: 500 },
    ));

  it('gives a value or a message for any text', () => {
    const pieces = fc.constantFrom(...'-:[]{},&*!|>#?\'" \n\ta1'.split(''), '<<', ': ', '- ', '\n  ');
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
        try {
          read(parts.join(''));
        } catch (error) {
          expect((error as Error).message).to.match(/^p\.yaml, line \d+: /);
        }
      }),
      { numRuns: 2000 },
    );
  });

  it('says where it is wrong', () => {
    refuses(() => read('a: 1\n\tb: 2'), 'p.yaml, line 2: This is not YAML');
    refuses(() => read('a: 1\n---\nb: 2'), 'multiple documents');
    refuses(() => read('a:\n  no: 1'), 'line 2: YAML reads this name as false');
    refuses(() => read('a: &a [*a]'), 'No anchor &a');
    refuses(() => read('a: !!python/object/apply:os.getcwd []'), 'does not take the tag');
    const bomb = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join()}]`);
    refuses(() => read(['a0: &a0 x', ...bomb].join('\n')), 'too large');
  });
});

describe('Jinja', () => {
  const here = usePipelineFolder();
  const render = (text: string, variables = {}) =>
    renderJinja({ text, label: 'p.yaml' }, variables, [here.path('.')]).text;

  it('leaves values as they are, in what it includes and extends too', () => {
    here.write('# {{ a note }}\npath: {{ path }}\n', 'part.yaml');
    here.write('name: {% block name %}{% endblock %}', 'base.yaml');
    expect(render('{% include "part.yaml" %}\nn: {{ n + 1 }}', { path: 'a<b', n: 1 })).to.equal('path: a<b\nn: 2\n');
    expect(render('{% extends "base.yaml" %}{% block name %}{{ x.upper() }}{% endblock %}', { x: 'a' })).to.equal(
      'name: A\n',
    );
  });

  it('has the date', () =>
    expect(render('{{ datetime.datetime.now().strftime("%Y-%m") }}')).to.match(/^\d{4}-\d\d\n$/));

  it('says what is wrong, and where', () => {
    refuses(
      () => render('# note\na: {{ pth }}', { path: 1 }),
      'p.yaml, line 2',
      '"pth" has no value. Did you mean "path"?',
    );
    refuses(() => render('{% if debug %}x{% endif %}'), '"debug" has no value');
    refuses(() => render('a: 1\n{% include "absent.yaml" %}'), 'line 2', 'absent.yaml');
    refuses(() => render('a: {{ 1 + }}'), 'line 1: Jinja failed');
  });
});
