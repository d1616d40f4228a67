// Fetches Spark with Delta Lake for the differential tests. Jars whose list is unchanged are kept.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

const [list, folder, stamp] = ['test/differential/pom.xml', '.delta', '.delta/pom.xml'];

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== readFileSync(list, 'utf8')) {
  rmSync(folder, { recursive: true, force: true });
  const args = ['-q', '-B', '-f', list, 'dependency:copy-dependencies', `-DoutputDirectory=${resolve(folder)}`];
  const { status, error } = spawnSync('mvn', args, { stdio: 'inherit' });
  if (status !== 0) {
    console.error(`Maven could not fetch Delta Lake. ${error?.message ?? ''}\nThese tests need Maven and a JDK.`);
    process.exit(1);
  }
  copyFileSync(list, stamp);
}
