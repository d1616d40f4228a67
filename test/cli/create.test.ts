import { expect } from 'chai';
import { expectPassed, expectRefusal, expectSuccess } from './folder.js';
import { project, useBuild } from './project.js';

const files = {
  'adults.sql': 'select name, email, city from people join cities using (city_id) where age >= :least',
  'people.csv': 'name,email,age,city_id\nReal One,one@real.test,40,1\nReal Two,two@real.test,9,1\n',
  'c.csv': 'city_id,city\n1,Leeds\n',
  'schema.sql':
    'create table people (name text, email text, age int, city_id int); create table cities (city_id int, city text);',
};
const SOURCES = ['--from', 'people.csv', '--from', 'cities=c.csv'];

describe('framespec create, as a command', () => {
  useBuild();

  it('takes each of its flags, says what it wrote, and the feature passes', () => {
    const folder = project({ ...files, 'made.feature': 'Feature: Old' });
    const args = ['create', 'adults.sql', ...SOURCES, '--out', 'made.feature', '--parameter', 'least=18'];
    expectRefusal(folder.framespec(args), '"made.feature" exists already');
    const more = ['--force', '--mask', 'name', '--mask', 'email', '--dialect', 'spark', '--seed', '7'];
    expect(expectSuccess(folder.framespec([...args, ...more, '--schema', 'schema.sql']))).to.contain(
      'Wrote "made.feature": 2 rows of people and 1 row of cities, and 1 expected row.',
    );
    expect(folder.read('made.feature').replace('real data', ''))
      .to.contain('Given a spark session')
      .and.not.to.match(/real/i);
    expectPassed(folder.framespec(['run', 'made.feature']), 1);
  });

  it('prints a notice for a filter that drops no row', () => {
    const outcome = project(files).framespec(['create', 'adults.sql', ...SOURCES, '--parameter', 'least=1']);
    expect(expectSuccess(outcome)).to.match(/^Notice: .*age >= :least/m);
  });
});
