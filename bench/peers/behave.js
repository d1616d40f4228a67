import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { featureOf, loanCases } from '../support/loans.js';
import { project } from '../support/project.js';

export const behaveSteps = readFileSync(new URL('behave_steps.py', import.meta.url), 'utf8');

export const behaveIn = (folder, bin, ...args) => ({
  folder,
  program: join(bin, 'behave'),
  args,
  env: { PYSPARK_PYTHON: join(bin, 'python'), SPARK_LOCAL_IP: '127.0.0.1' },
});

export const behave = {
  name: 'behave',
  reach: 50,
  // PySpark's assertion does not load with pandas 3.
  packages: ['behave~=1.3', 'pyspark[sql]~=4.3.0', 'pandas<3'],
  suite(bin, count, wrong) {
    const folder = project({
      'features/loans.feature': featureOf(loanCases(count, { wrong })),
      'features/steps/steps.py': behaveSteps,
    });
    const says = wrong ? /ASSERT FAILED/ : new RegExp(`${count} scenarios passed, 0 failed`);
    return { ...behaveIn(folder, bin, '--format', 'plain'), says };
  },
};
