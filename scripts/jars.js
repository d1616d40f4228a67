// Fetches the jars that a pom.xml lists into a folder, for the tests. Those whose list is unchanged are kept.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const [list, folder] = process.argv.slice(2);
const stamp = join(folder, 'pom.xml');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== readFileSync(list, 'utf8')) {
  rmSync(folder, { recursive: true, force: true });
  const args = ['-q', '-B', '-f', list, 'dependency:copy-dependencies', `-DoutputDirectory=${resolve(folder)}`];
  const { status, error } = spawnSync('mvn', args, { stdio: 'inherit' });
  if (status !== 0) {
    console.error(
      `Maven could not fetch what ${list} lists. ${error?.message ?? ''}\nThese tests need Maven and a JDK.`,
    );
    process.exit(1);
  }
  copyFileSync(list, stamp);
}
